#include <algorithm>
#include <charconv>

#include "graph/fields.hpp"
#include "graph/line_reader.hpp"
#include "nodeveil/generate.hpp"

namespace nodeveil {

std::vector<std::vector<double>> read_probabilities(const std::string& path) {
  std::vector<std::vector<double>> rows;
  std::string storage;
  for (LineReader lines(path); lines.advance();) {
    std::string_view line = trim(lines.line());
    if (line.starts_with('#')) continue;
    const char separator = line.find(';') != std::string_view::npos   ? ';'
                           : line.find(',') != std::string_view::npos ? ','
                                                                      : ' ';
    while (line.ends_with(separator)) line = trim(line.substr(0, line.size() - 1));
    if (line.empty()) continue;
    rows.emplace_back();
    for (FieldCursor cursor(line, separator); !cursor.done();) {
      const std::string_view field = cursor.next(storage);
      const char* end = field.data() + field.size();
      const auto parsed = std::from_chars(field.data(), end, rows.back().emplace_back());
      if (parsed.ec != std::errc{} || parsed.ptr != end) {
        lines.fail("expected a probability such as 0.25, not '" + std::string(field) + "'");
      }
    }
  }
  return rows;
}

}  // namespace nodeveil
