#pragma once

#include "device_module.hpp"

namespace nodeveil {

/// The CUDA module. Throws an `InputError` that names what keeps it from loading.
const DeviceModule& cuda_module();

/// Whether a survey could find a GPU. It does not load the module, whose libraries take 200 MB.
bool may_have_gpus();

DeviceList survey_devices(Survey depth);

/// The GPUs that can be used. With none, throws an `InputError` that names the missing part.
std::vector<CudaCard> usable_gpus();

/// The defaults, changed by the `name=number` pairs in NODEVEIL_CUDA. Throws `InputError`.
SwitchingPoints switching_points();

}  // namespace nodeveil
