#include <map>
#include <optional>

#include "cuda/block_group.cuh"
#include "cuda/parts.cuh"
#include "cuda/rotated_cones.cuh"
#include "elementwise/cone.hpp"
#include "polynomial_filter.hpp"

namespace nodeveil::gpu {
namespace {

EigenMethod method_for(std::size_t order, SwitchingPoints points) {
  if (order <= points.batched_up_to && fits_a_batch(order)) return EigenMethod::batched;
  return order >= points.partial_from ? EigenMethod::partial : EigenMethod::dense;
}

class CudaConeProjector final : public ConeProjector {
 public:
  CudaConeProjector(Backend& backend, const Queue& queue, const Cones& cones,
                    SwitchingPoints points)
      : queue_(queue),
        filter_from_(points.filter_from),
        scalar_rows_(cones.scalar_rows()),
        first_rotated_(cones.block_start(cones.psd.size())),
        lower_(queue.copy_of(cones.lower_ends())),
        upper_(queue.copy_of(cones.upper_ends())) {
    if (!cones.rotated.empty()) rotated_.emplace(queue, cones.rotated_starts());
    group_blocks(cones, points);
    std::vector<Eigenproblem> problems;
    std::size_t entries = 0;
    for (const BlockGroup& group : groups_) {
      const Eigenproblem& problem = problems.emplace_back(group.eigenproblem());
      entries = std::max(entries, problem.count * problem.order * problem.order);
    }
    eigensolver_.emplace(queue, problems);
    products_ = queue.allocate<double>(entries);
    if (!problems.empty() && problems.back().order >= filter_from_) {
      filter_.emplace(backend, problems.back().order);
    }
  }

  void project(const double* point, double* projected, Accuracy accuracy) override {
    queue_.for_each(Clamp{lower_.get(), upper_.get(), point, projected}, scalar_rows_);
    if (rotated_) rotated_->project(point + first_rotated_, projected + first_rotated_);
    for (BlockGroup& group : groups_) {
      const std::size_t order = group.eigenproblem().order;
      if (accuracy != Accuracy::early || order < filter_from_) {
        group.project(*eigensolver_, products_.get(), point, projected);
        continue;
      }
      for (const BlockPlace place : group.places()) {
        filter_->project(order, point + place.start, projected + place.start);
      }
    }
  }

  [[nodiscard]] std::vector<double> thin_factor(std::size_t block) const override {
    return groups_[members_[block].group].thin_factor(members_[block].place);
  }

 private:
  struct Member {
    std::size_t group = 0;
    std::size_t place = 0;
  };

  /// By rising order, in chunks that one call can take.
  void group_blocks(const Cones& cones, SwitchingPoints points) {
    std::map<std::size_t, std::vector<std::size_t>> by_order;
    std::vector<BlockPlace> places;
    std::size_t start = scalar_rows_;
    for (const PsdBlock block : cones.psd) {
      by_order[block.order].push_back(places.size());
      places.push_back({start, block.thin_side == Side::negative ? -1.0 : 1.0});
      start += packed_size(block.order);
    }
    members_.resize(places.size());
    for (const auto& [order, blocks] : by_order) {
      const EigenMethod method = method_for(order, points);
      const std::size_t most =
          method == EigenMethod::batched ? most_in_batch(queue_, order, blocks.size()) : 1;
      for (std::size_t first = 0; first < blocks.size(); first += most) {
        std::vector<BlockPlace> chunk;
        for (std::size_t at = first; at < std::min(first + most, blocks.size()); ++at) {
          members_[blocks[at]] = {groups_.size(), chunk.size()};
          chunk.push_back(places[blocks[at]]);
        }
        groups_.emplace_back(queue_, method, order, std::move(chunk));
      }
    }
  }

  const Queue& queue_;
  std::size_t filter_from_;
  std::size_t scalar_rows_;
  std::size_t first_rotated_;
  Buffer lower_;
  Buffer upper_;
  std::optional<RotatedCones> rotated_;
  std::vector<BlockGroup> groups_;
  std::vector<Member> members_;
  std::optional<Eigensolver> eigensolver_;
  Buffer products_;
  std::optional<PolynomialFilter> filter_;
};

}  // namespace

std::unique_ptr<ConeProjector> make_projector(Backend& backend, const Queue& queue,
                                              const Cones& cones, SwitchingPoints points) {
  return std::make_unique<CudaConeProjector>(backend, queue, cones, points);
}

}  // namespace nodeveil::gpu
