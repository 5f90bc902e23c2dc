// Carries a mix of testers' bound from the queries where it was certified to any (L, t). Against
// the mix, a remover pays P + I(t) / (2 L). Here P >= -(what the testers remove) / 2, and I(t) is
// the signed imbalance that they find, which is linear in t.
//
// 1. A larger tolerance. Let every remover pay at least `value` at (L0, t), and let r = L0 / L be
//    at most 1. At (L, t) it pays r times that plus (1 - r) P. A smaller L only raises the score,
//    so it counts as L0.
// 2. Between two anchors. L times the payment is linear in (L, t). So on the line from one anchor
//    to the next it is at least the chord of L times their values.
// 3. Another count. The payment moves by (t0 - t) / L (share+ overlap+ - share- overlap-), with
//    overlap = <Z, W> / n^2 <= 1. If the score is at most S, the best remover removes at most 2 S.
//    As Z o W is at least the outer product of z o w, overlap >= (1 - (2 S + tester's removal) /
//    n)^2. So for every S, the score is at least the smaller of S and the bound that S gives.

#include "trusted/certify/spectral/tester_bound.hpp"

#include <algorithm>
#include <cmath>

#include "trusted/strict_math.hpp"

namespace nodeveil {
namespace {

using Anchor = TesterBound::Anchor;

/// Step 1.
double at_tolerance(const TesterBound& mix, const Anchor& anchor, double tolerance) {
  const double ratio = anchor.query.tolerance / tolerance;
  const double removal = mix.shares[0] * mix.removed[0] + mix.shares[1] * mix.removed[1];
  return ratio * anchor.value - (1 - ratio) * removal / 2;
}

/// Steps 1 and 2, for counts between the anchors.
double along_chord(const TesterBound& mix, const Anchor& left, const Anchor& right,
                   double tolerance, double first, double last) {
  const auto point_at = [&](double edges) {
    const double width = right.query.edges - left.query.edges;
    const double to_left = (right.query.edges - edges) / width * left.query.tolerance;
    const double to_right = (edges - left.query.edges) / width * right.query.tolerance;
    const double own = to_left + to_right;
    return Anchor{{own, edges}, (to_left * left.value + to_right * right.value) / own};
  };
  // At one tolerance the bound is linear in t, so it is lowest at an end of the range.
  const Anchor start = point_at(first);
  const Anchor end = point_at(last);
  const double used = std::max({tolerance, start.query.tolerance, end.query.tolerance});
  const double size = std::abs(left.value) + std::abs(right.value) + mix.nodes;
  return std::min(at_tolerance(mix, start, used), at_tolerance(mix, end, used)) - size * 0x1p-46;
}

/// Steps 1 and 3.
double from_anchor(const TesterBound& mix, const Anchor& anchor, double tolerance, double first,
                   double last) {
  const double used = std::max(tolerance, anchor.query.tolerance);
  const double base = at_tolerance(mix, anchor, used);
  // The bound is concave in t, so it is lowest at an end of the range.
  const auto given_at_most = [&](double score) {
    const auto gain = [&](double edges) {
      const std::size_t side = edges < anchor.query.edges ? 0 : 1;
      const double common = std::max(0.0, 1 - (2 * score + mix.removed[side]) / mix.nodes);
      return std::abs(anchor.query.edges - edges) / used *
             (mix.shares[side] * common * common - mix.shares[1 - side]);
    };
    return base + std::min(gain(first), gain(last));
  };

  double low = std::max(0.0, given_at_most(mix.nodes / 2));
  double high = std::min(mix.nodes / 2, given_at_most(0));
  double best = 0;
  for (int step = 0; step < 24; ++step) {
    const double score = (low + high) / 2;
    const double bound = given_at_most(score);
    best = std::max(best, std::min(score, bound));
    // The bound falls as S rises, so the best S lies between the two.
    low = std::max(low, std::min(score, bound));
    high = std::min(high, std::max(score, bound));
    if (!(high - low > 1e-9)) break;
  }
  // Fewer than 64 roundings, of values no larger than this.
  const double size = std::abs(anchor.value) + mix.nodes + (anchor.query.edges + last) / used;
  return best - size * 0x1p-46;
}

}  // namespace

void TesterBound::add(Anchor anchor) {
  if (!std::isfinite(anchor.value)) return;
  const auto count_of = [](const Anchor& one) { return one.query.edges; };
  const auto place = std::ranges::lower_bound(anchors, anchor.query.edges, {}, count_of);
  if (place == anchors.end() || count_of(*place) > anchor.query.edges) {
    anchors.insert(place, anchor);
  } else if (anchor.value > place->value) {
    *place = anchor;
  }
}

double TesterBound::over(double tolerance, double first, double last) const {
  // The anchors cut the range into parts. Each part takes its best bound, and the range its worst.
  double worst = HUGE_VAL;
  for (std::size_t next = 0; next <= anchors.size(); ++next) {
    const double from = next > 0 ? std::max(first, anchors[next - 1].query.edges) : first;
    const double to = next < anchors.size() ? std::min(last, anchors[next].query.edges) : last;
    if (from > to || (from == to && first < last)) continue;
    double best = 0;
    for (const std::size_t near : {next - 1, next}) {
      if (near < anchors.size())
        best = std::max(best, from_anchor(*this, anchors[near], tolerance, from, to));
    }
    if (next > 0 && next < anchors.size())
      best =
          std::max(best, along_chord(*this, anchors[next - 1], anchors[next], tolerance, from, to));
    worst = std::min(worst, best);
  }
  return std::isfinite(worst) ? worst : 0;
}

}  // namespace nodeveil
