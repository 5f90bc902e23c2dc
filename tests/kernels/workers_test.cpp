#include "cpu/workers.hpp"

#include <gtest/gtest.h>

#include <stdexcept>
#include <vector>

namespace nodeveil::test {
namespace {

TEST(Workers, SharedOutTasksRunOnceWithSerialBlasAndPassOnAFailure) {
  for (const int threads : {1, 4}) {
    const Workers workers(threads);
    std::vector<int> blas_threads(6);
    workers.for_each(2, [&](std::size_t solver) {
      workers.share_out(
          3, [&](std::size_t part) { blas_threads[3 * solver + part] += omp_get_max_threads(); });
    });
    EXPECT_EQ(blas_threads, std::vector<int>(6, 1));

    const auto fail = [&](std::size_t solver) {
      workers.share_out(3, [&](std::size_t part) {
        if (solver + part == 3) throw std::length_error("planted");
      });
    };
    EXPECT_THROW(workers.for_each(2, fail), std::length_error);
  }
}

}  // namespace
}  // namespace nodeveil::test
