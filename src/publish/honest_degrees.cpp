#include "publish/honest_degrees.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <cmath>

namespace nodeveil {

HonestDegrees honest_degrees(double nodes, double degree, double tolerance) {
  const boost::math::binomial degrees(nodes - 1, degree / (nodes - 1));
  // Ten deviations each way hold every node, and a hundred points each way follow the tails.
  const double reach = 10 * (standard_deviation(degrees) + 1);
  const double stride = std::ceil(reach / 100);
  const double first = std::max(0.0, std::floor(degree - reach));
  double dropped = 0;
  HonestDegrees found;
  for (int point = 0; first + point * stride <= std::min(nodes - 1, degree + reach); ++point) {
    const double own = first + point * stride;
    const double count = nodes * stride * pdf(degrees, own);
    const double excess = (own - degree) / tolerance;
    const double gain = std::max(2 * std::abs(excess) - 1, 0.0);
    // A removed node takes both ends of its edges with it.
    const double lost = tolerance * (gain > 2 ? excess : std::copysign(gain, excess) / 4);
    found.least_score += count * std::min(gain, 2.0) / 4;
    dropped += gain > 0 ? count : 0;
    found.bias -= count * lost;
    found.variance += count * lost * lost;
  }
  found.plain_share = std::max(1 - dropped / nodes, 0.5);
  found.bias /= found.plain_share;
  return found;
}

}  // namespace nodeveil
