#pragma once

#include "cuda/queue.cuh"
#include "cuda/residents.cuh"

namespace nodeveil::gpu {

std::unique_ptr<AffineMap> make_map(const Queue& queue, Residents& residents,
                                    const SparseAffine& affine);
std::unique_ptr<AffineMap> make_map(const Queue& queue, Residents& residents,
                                    const SpectralAffine& affine);
/// `backend` is the one that runs on `queue`.
std::unique_ptr<ConeProjector> make_projector(Backend& backend, const Queue& queue,
                                              const Cones& cones, SwitchingPoints points);
std::unique_ptr<FactorKernels> make_factor_kernels(const Queue& queue, Residents& residents,
                                                   const std::shared_ptr<const SparseGraph>& graph);
std::unique_ptr<Gpu> make_gpu(int device, SwitchingPoints points);

}  // namespace nodeveil::gpu
