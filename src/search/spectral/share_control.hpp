#pragma once

#include <algorithm>
#include <cmath>

namespace nodeveil {

/// Moves the first tester's share of the mix until both testers earn the same, by proportional and
/// integral control of its log odds.
class ShareControl {
 public:
  [[nodiscard]] double share() const { return share_; }

  /// `lead` is how much more the first tester earns than the second, for each node of the graph.
  void follow(double lead) {
    // The gain falls when the lead changes sign, and rises while the lead hardly shrinks.
    if (lead * last_lead_ < 0) {
      gain_ = std::max(0.6 * gain_, first_gain / 100);
    } else if (std::abs(lead) > 0.9 * std::abs(last_lead_)) {
      gain_ = std::min(1.15 * gain_, 10 * first_gain);
    }
    last_lead_ = lead;
    const double step = 0.2 * std::tanh(gain_ * lead);
    log_odds_ = std::clamp(log_odds_ + step, -16.0, 16.0);
    share_ = 1 / (1 + std::exp(-log_odds_ - 2 * step));
  }

  /// For a new candidate, where the balance lies elsewhere.
  void wake() {
    gain_ = std::max(gain_, first_gain);
    last_lead_ = 0;
  }

 private:
  static constexpr double first_gain = 50;

  double share_ = 0.5;
  double log_odds_ = 0;
  double gain_ = first_gain;
  double last_lead_ = 0;
};

}  // namespace nodeveil
