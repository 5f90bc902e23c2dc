// Carries a mix of testers' bound from the query where it was certified to any (L, t). Against
// the mix, a remover pays P + I(t) / (2 L). Here P >= -(what the testers remove) / 2, and I(t) is
// the signed imbalance that they find, which is linear in t.
//
// 1. A larger tolerance. Let every remover pay at least `value` at (L0, t), and let r = L0 / L be
//    at most 1. At (L, t) it pays r times that plus (1 - r) P. A smaller L only raises the score,
//    so it counts as L0.
// 2. Another count. The payment moves by (t0 - t) / L (share+ overlap+ - share- overlap-), with
//    overlap = <Z, W> / n^2 <= 1. If the score is at most S, the best remover removes at most 2 S.
//    As Z o W is at least the outer product of z o w, overlap >= (1 - (2 S + tester's removal) /
//    n)^2. So for every S, the score is at least the smaller of S and the bound that S gives.

#include "trusted/certify/spectral/tester_bound.hpp"

#include <algorithm>
#include <cmath>

#include "trusted/strict_math.hpp"

namespace nodeveil {

double TesterBound::over(double tolerance, double first, double last) const {
  const double used = std::max(tolerance, query.tolerance);
  const double ratio = query.tolerance / used;
  const double base =
      ratio * value - (1 - ratio) * (shares[0] * removed[0] + shares[1] * removed[1]) / 2;
  // The bound is concave in t, so it is lowest at an end of the range.
  const auto given_at_most = [&](double score) {
    const auto gain = [&](double edges) {
      const std::size_t side = edges < query.edges ? 0 : 1;
      const double common = std::max(0.0, 1 - (2 * score + removed[side]) / nodes);
      return std::abs(query.edges - edges) / used *
             (shares[side] * common * common - shares[1 - side]);
    };
    return base + std::min(gain(first), gain(last));
  };

  double low = std::max(0.0, given_at_most(nodes / 2));
  double high = std::min(nodes / 2, given_at_most(0));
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
  const double size = std::abs(value) + nodes + (query.edges + last) / used;
  return best - size * 0x1p-46;
}

}  // namespace nodeveil
