#pragma once

#include <array>
#include <span>

#include "formats/text/line_reader.hpp"
#include "nodeveil/graph.hpp"

namespace nodeveil {

/// The fast way through the commonest rows: two short numbers with one separator between them,
/// and then nothing that is quoted. Any other row is left for the format's own parser, which
/// must read these the same way.
class NumberRows {
 public:
  /// ' ' stands for a space or a tab. 0 as `most_fields` is any number.
  NumberRows(LineReader& lines, char separator, std::size_t most_fields = 0)
      : lines_(lines),
        separator_(separator),
        most_fields_(most_fields > 0 ? most_fields : SIZE_MAX) {}

  /// Reads such rows, up to `most`, and calls `take(row, line)` on each. Returns how many.
  template <class Take>
  std::uint64_t for_each(std::uint64_t most, const Take& take) {
    std::uint64_t taken = 0;
    while (const std::size_t count = parse(std::min<std::uint64_t>(most - taken, rows_.size()))) {
      const std::uint64_t first_line = lines_.number() + 1 - count;
      for (std::size_t at = 0; at < count; ++at) take(rows_[at], first_line + at);
      taken += count;
    }
    return taken;
  }

 private:
  std::size_t parse(std::size_t most);

  LineReader& lines_;
  char separator_;
  std::size_t most_fields_;
  // Ids are looked up a batch at a time, so that their cache misses overlap.
  std::array<Edge, 1024> rows_;
};

}  // namespace nodeveil
