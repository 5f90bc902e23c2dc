#pragma once

#include "backend.hpp"
#include "cpu/workers.hpp"

namespace nodeveil {

std::unique_ptr<AffineMap> make_sparse_map(Workers workers, SparseMatrix matrix,
                                           std::vector<double> offset);
std::unique_ptr<DenseGraph> make_dense_graph(Workers workers, std::size_t nodes,
                                             std::vector<std::uint8_t> joined);
std::unique_ptr<ConeProjector> make_projector(Workers workers, const Cones& cones);

}  // namespace nodeveil
