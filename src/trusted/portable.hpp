#pragma once

// Marks code that is compiled for both the host and a device.
#ifdef __CUDACC__
#define NODEVEIL_PORTABLE __host__ __device__
#else
#define NODEVEIL_PORTABLE
#endif
