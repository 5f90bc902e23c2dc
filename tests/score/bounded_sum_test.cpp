#include "trusted/certify/bounded_sum.hpp"

#include <gmpxx.h>
#include <gtest/gtest.h>

#include "support/property.hpp"

namespace nodeveil::test {
namespace {

TEST(BoundedSum, TightlyBracketsTheExactSumOfProducts) {
  check_property(100, [] {
    std::mt19937 random = pick_generator();
    std::normal_distribution<double> normal;
    BoundedSum sum;
    mpq_class exact = 0;
    double size = 0;
    for (int terms = pick(1, 2000); terms > 0; --terms) {
      const double left = normal(random);
      const double right = std::exp(10 * normal(random));
      sum.add(left * right);
      exact += mpq_class(left) * mpq_class(right);
      size += std::abs(left * right);
    }
    claim_at_most(cmp(mpq_class(sum.low()), exact), 0, "low");
    claim_at_most(cmp(exact, mpq_class(sum.high())), 0, "high");
    claim_at_most(sum.high() - sum.low(), 1e-13 * size, "width");
  });
}

}  // namespace
}  // namespace nodeveil::test
