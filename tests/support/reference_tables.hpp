#pragma once

#include <gtest/gtest.h>

#include "support/files.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {

using TableRow = std::vector<std::string>;

// The tables have five decimals.
inline void expect_holds(Bracket bracket, const TableRow& row, double gap = 0.01) {
  SCOPED_TRACE(testing::PrintToString(row));
  EXPECT_LE(bracket.lower, std::stod(row.back()) + 1e-5);
  EXPECT_GE(bracket.upper, std::stod(row.back()) - 1e-5);
  EXPECT_LE(bracket.upper - bracket.lower, gap);
}

inline void expect_cap_table(const Execution& execution) {
  const auto rows = table_rows(TEST_DATA_DIR "/cap.tsv");
  ASSERT_EQ(rows.size(), 96U);
  for (const TableRow& row : rows) {
    const CapScoreOptions options{std::stod(row[1]), std::stod(row[2]), {std::stod(row[3])}, 0.01};
    expect_holds(score(reference_graph(row[0]), options, execution).front(), row);
  }
}

inline void expect_spectral_table(const Execution& execution) {
  const auto rows = table_rows(TEST_DATA_DIR "/spectral.tsv");
  ASSERT_EQ(rows.size(), 32U);
  for (const TableRow& row : rows) {
    const SpectralScoreOptions options{std::stod(row[1]), {std::stod(row[2])}, 0.01};
    expect_holds(score(reference_graph(row[0]), options, execution).front(), row);
  }
}

}  // namespace nodeveil::test
