#include <algorithm>

#include "formats/text/encoding.hpp"
#include "formats/text/fields.hpp"
#include "formats/text/line_reader.hpp"
#include "nodeveil/generate.hpp"

namespace nodeveil {

std::vector<std::vector<double>> read_probabilities(const std::string& path) {
  std::vector<std::vector<double>> rows;
  std::string storage;
  LineReader lines(path, TextForm{});
  lines.limit_size();
  while (lines.advance()) {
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
      const auto value = real_number(field);
      if (!value) lines.fail("expected a probability such as 0.25, not " + excerpt(field));
      rows.back().push_back(*value);
    }
  }
  return rows;
}

}  // namespace nodeveil
