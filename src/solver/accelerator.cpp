#include "solver/accelerator.hpp"

#include <utility>

namespace nodeveil {

Accelerator::Accelerator(Backend& backend, std::size_t rows)
    : backend_(backend),
      rows_(rows),
      move_(backend.allocate(rows)),
      target_(backend.allocate(rows)),
      move_changes_(backend.allocate(anderson_depth * rows)),
      target_changes_(backend.allocate(anderson_depth * rows)),
      scalars_(backend.allocate(anderson_scalars)) {}

void Accelerator::step(const Relax& plain, bool may_leap) {
  newest_ = (newest_ + 1) % anderson_depth;
  double* scalars = scalars_.get();
  double* change = move_changes_.get() + newest_ * rows_;
  backend_.sum(RecordMove{plain.relaxation, plain.image, plain.projected, plain.point, move_.get(),
                          target_.get(), change, target_changes_.get() + newest_ * rows_},
               rows_, scalars + move_norm_at);
  backend_.sum(Dot{change, move_.get()}, rows_, scalars + fresh_fit_at);
  for (std::size_t slot = 0; slot < anderson_depth; ++slot) {
    backend_.sum(Dot{change, move_changes_.get() + slot * rows_}, rows_,
                 scalars + fresh_products_at + slot);
  }
  backend_.run(ChooseWeights{scalars, newest_, std::exchange(restart_, false), may_leap}, 1);
  backend_.run(Leap{scalars + weights_at, target_changes_.get(), rows_, target_.get(), plain.point},
               rows_);
}

}  // namespace nodeveil
