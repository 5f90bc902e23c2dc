// The SDPA sparse format: m, the number of blocks, their sizes, the m costs, and then one
// `matrix block row column value` a line. Words may follow the numbers on a header's line.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <tuple>

#include "formats/text/encoding.hpp"
#include "formats/text/fields.hpp"
#include "nodeveil/error.hpp"
#include "sdp/sdp_data.hpp"

namespace nodeveil {
namespace {

constexpr double most_of_any = 2147483647;
constexpr std::string_view punctuation = " \t,(){}=";

class SdpaReader {
 public:
  explicit SdpaReader(LineReader& lines) : lines_(lines) {}

  SdpData read() && {
    std::uint32_t variables = 0;
    std::uint32_t blocks = 0;
    header(1, "the number of variables",
           [&] { variables = whole("the number of variables", 1, most_of_any); });
    header(1, "the number of blocks",
           [&] { blocks = whole("the number of blocks", 1, most_of_any); });
    header(blocks, "block sizes", [&] { add_block(); });
    header(variables, "costs", [&] { data_.cost.push_back(number("a cost")); });
    while (next_line()) add_entry();
    keep_each_entry_once();
    return std::move(data_);
  }

 private:
  struct Given {
    SdpEntry entry;
    bool mirrored;
    std::uint64_t line;
    [[nodiscard]] auto place() const {
      return std::tie(entry.block, entry.column, entry.row, entry.matrix);
    }
  };

  /// Skips punctuation, and says whether the rest of the line is more than a comment.
  bool has_word() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(punctuation), rest_.size()));
    return !rest_.empty() && rest_.front() != '"' && rest_.front() != '*';
  }

  /// SCIP-SDP hides these behind the mark of a comment. Each changes the problem.
  void refuse_other_sections() const {
    std::string_view rest = rest_;
    const std::string word = lower_case(take_word(rest));
    if (!trim(rest).empty() || data_.cost.empty()) return;
    if (word == "*integer" || word == "*integer*" || word == "*rank1" || word == "*indicator")
      lines_.fail("the section " + excerpt(trim(rest_)) +
                  " asks for integer or rank constraints, which solve does not handle. Remove it "
                  "to solve the relaxation");
  }

  bool next_line() {
    while (lines_.advance()) {
      rest_ = lines_.line();
      refuse_other_sections();
      if (has_word()) return true;
    }
    rest_ = {};
    return false;
  }

  /// Takes `count` values from a new line, and from further ones if it must.
  template <class Take>
  void header(std::uint32_t count, const std::string& what, const Take& take) {
    rest_ = {};
    while (count-- > 0) {
      if (!has_word() && !next_line()) lines_.fail("the file is truncated: expected " + what);
      take();
    }
    if (has_word() &&
        std::string_view("+-.0123456789").find(rest_.front()) != std::string_view::npos) {
      lines_.fail("more numbers than expected for " + what);
    }
  }

  double number(const char* what) {
    const std::string_view word =
        has_word() ? rest_.substr(0, rest_.find_first_of(punctuation)) : "";
    rest_.remove_prefix(word.size());
    // Fortran writes 1D+3.
    digits_ = word.starts_with('+') ? word.substr(1) : word;
    std::ranges::replace_if(
        digits_, [](char letter) { return letter == 'D' || letter == 'd'; }, 'e');
    double value = 0;
    const char* end = digits_.data() + digits_.size();
    const auto parsed = std::from_chars(digits_.data(), end, value);
    if (parsed.ec != std::errc{} || parsed.ptr != end || !(std::abs(value) <= largest_value)) {
      lines_.fail(std::string("expected ") + what + ", a number of size at most 1e100, but found " +
                  (word.empty() ? "the end of the line" : excerpt(word)));
    }
    return value;
  }

  std::uint32_t whole(const char* what, std::uint32_t least, double most) {
    const double value = number(what);
    if (value < least || value > most || value != std::floor(value)) {
      lines_.fail(std::string(what) + " must be a whole number from " + std::to_string(least) +
                  " to " + std::to_string(static_cast<std::uint32_t>(most)));
    }
    return static_cast<std::uint32_t>(value);
  }

  void add_block() {
    const bool diagonal = rest_.starts_with('-');
    if (diagonal) rest_.remove_prefix(1);
    data_.blocks.push_back({whole("a block size", 1, most_of_any), diagonal});
  }

  void add_entry() {
    const std::string_view line = lines_.line();
    const auto has = [&](char mark) { return line.find(mark) != std::string_view::npos; };
    try {
      add_sparse_entry();
    } catch (const InputError&) {
      if (!given_.empty() || !(has('{') || has('}') || lines_.name().ends_with(".dat"))) throw;
      lines_.fail(
          "this looks like the dense SDPA format, which is not read. Write the sparse one, with a "
          "line of matrix, block, row, column and value for each entry");
    }
  }

  void add_sparse_entry() {
    const std::uint32_t matrix =
        whole("the matrix number", 0, static_cast<double>(data_.cost.size()));
    const std::uint32_t block =
        whole("the block number", 1, static_cast<double>(data_.blocks.size())) - 1;
    const std::uint32_t i = whole("the row", 1, data_.blocks[block].order) - 1;
    const std::uint32_t j = whole("the column", 1, data_.blocks[block].order) - 1;
    const double value = number("the entry's value");
    if (has_word()) lines_.fail("an entry has five numbers: matrix, block, row, column and value");
    if (value == 0) return;
    if (data_.blocks[block].diagonal && i != j)
      lines_.fail("an entry off the diagonal of a diagonal block");
    given_.push_back(
        {{matrix, block, std::max(i, j), std::min(i, j), value}, i > j, lines_.number()});
  }

  /// An entry may come with its equal mirror image. Other repeats could mean a sum or a change.
  void keep_each_entry_once() {
    std::stable_sort(given_.begin(), given_.end(),
                     [](const Given& a, const Given& b) { return a.place() < b.place(); });
    std::size_t first = 0;
    for (std::size_t at = 0; at < given_.size(); ++at) {
      const Given& next = given_[at];
      if (at == 0 || next.place() != given_[first].place()) {
        data_.entries.push_back(next.entry);
        first = at;
      } else if (at > first + 1 || next.mirrored == given_[first].mirrored ||
                 next.entry.value != given_[first].entry.value) {
        lines_.fail_at(next.line, "this entry was already given on line " +
                                      std::to_string(given_[first].line));
      }
    }
  }

  LineReader& lines_;
  std::string_view rest_;
  std::string digits_;
  std::vector<Given> given_;
  SdpData data_;
};

}  // namespace

SdpData read_sdpa(LineReader& lines) { return SdpaReader(lines).read(); }

Sdp Sdp::read(const std::string& path) {
  LineReader lines(path, TextForm{});
  lines.limit_size();
  return Sdp(std::make_shared<const SdpData>(read_sdpa(lines)));
}

}  // namespace nodeveil
