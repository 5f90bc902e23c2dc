#pragma once

#include "backend.hpp"
#include "cpu/workers.hpp"

namespace nodeveil {

std::unique_ptr<AffineMap> make_map(Workers workers, const SparseAffine& affine);
std::unique_ptr<AffineMap> make_map(Workers workers, const SpectralAffine& affine);
std::unique_ptr<ConeProjector> make_projector(Workers workers, const Cones& cones);
std::unique_ptr<FactorKernels> make_factor_kernels(const Workers& workers,
                                                   const SparseGraph& graph);

}  // namespace nodeveil
