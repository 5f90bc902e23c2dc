#include "cpu/parts.hpp"
#include "cpu/psd_projector.hpp"
#include "elementwise/cone.hpp"

namespace nodeveil {
namespace {

class CpuConeProjector final : public ConeProjector {
 public:
  CpuConeProjector(Workers workers, const Cones& cones)
      : workers_(workers),
        lower_(cones.lower_ends()),
        upper_(cones.upper_ends()),
        first_rotated_(cones.block_start(cones.psd.size())),
        rotated_starts_(cones.rotated_starts()) {
    std::size_t start = cones.scalar_rows();
    for (const PsdBlock block : cones.psd) {
      blocks_.emplace_back(block);
      starts_.push_back(start);
      start += packed_size(block.order);
    }
    // Waking a thread takes longer than projecting a few tiny blocks.
    if (start < 2000) workers_ = Workers(1);
  }

  void project(const double* point, double* projected, Accuracy accuracy) override {
    workers_.run(Clamp{lower_.data(), upper_.data(), point, projected}, lower_.size());
    workers_.for_each(blocks_.size(), [&](std::size_t block) {
      blocks_[block].project(point + starts_[block], projected + starts_[block], accuracy);
    });
    project_rotated(point + first_rotated_, projected + first_rotated_);
  }

  [[nodiscard]] std::vector<double> thin_factor(std::size_t block) const override {
    return blocks_[block].thin_factor();
  }

 private:
  void project_rotated(const double* point, double* projected) const {
    for (std::size_t cone = 0; cone + 1 < rotated_starts_.size(); ++cone) {
      const std::size_t start = rotated_starts_[cone];
      const std::size_t end = rotated_starts_[cone + 1];
      const auto nearest = RotatedProjection::of(point[start], point[start + 1],
                                                 sum_range(SquaredNorm{point}, start + 2, end));
      for (std::size_t row = start; row < end; ++row)
        projected[row] = nearest.at(row - start, point[row]);
    }
  }

  Workers workers_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  std::size_t first_rotated_;
  std::vector<std::size_t> rotated_starts_;
  std::vector<PsdProjector> blocks_;
  std::vector<std::size_t> starts_;
};

}  // namespace

std::unique_ptr<ConeProjector> make_projector(Workers workers, const Cones& cones) {
  return std::make_unique<CpuConeProjector>(workers, cones);
}

}  // namespace nodeveil
