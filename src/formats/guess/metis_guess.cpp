#include <set>

#include "formats/guess/guess.hpp"
#include "formats/guess/table_head.hpp"
#include "formats/parse/metis.hpp"

namespace nodeveil {
namespace {

/// Whether the rows differ in length from the first, as those of a table do not.
bool is_ragged(std::string_view head) {
  std::set<std::size_t> lengths;
  for (LineReader lines("", head, plain_text); lengths.size() < 2 && lines.advance_past('%');) {
    std::size_t words = 0;
    for (std::string_view rest = lines.line(); !take_word(rest).empty();) ++words;
    lengths.insert(words);
  }
  return lengths.size() > 1;
}

}  // namespace

bool looks_like_metis(LineReader& lines) {
  std::string_view head = lines.peek(head_bytes + 1);
  const bool is_all = head.size() <= head_bytes;
  if (!is_all) head = head.substr(0, head.find_last_of("\r\n", head_bytes) + 1);
  LineReader head_lines("", head, plain_text);
  const ReadOptions options;
  GraphFile trial(head_lines, options);
  try {
    (is_all ? read_metis : read_start_of_metis)(trial);
  } catch (const InputError&) {
    return false;
  }
  const std::uint64_t edges = trial.rows.finish(max_nodes, trial.source).edges();
  if (trial.source.loops + trial.source.repeats > 0) return false;
  return is_all ? trial.source.reversed == edges && (edges > 0 || head_lines.number() > 1)
                : is_ragged(head);
}

}  // namespace nodeveil
