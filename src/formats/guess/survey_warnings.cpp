// Signs that a table is a survey or a log, whose rows are not simply one edge each.

#include <set>

#include "formats/form/column_names.hpp"
#include "formats/guess/warnings.hpp"
#include "report/words.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// "Most" of a column's values are at least this share.
constexpr double most = 0.8;

std::string without_digits(const std::string& name) {
  std::string stem = plain_name(name);
  std::erase_if(stem, [](char letter) { return letter >= '0' && letter <= '9'; });
  return stem;
}

/// 99, 888, 9998 or 77777, as questionnaires code a missing answer.
bool is_code_of_nines(std::string_view id) {
  if (id.size() < 2 || id.find_first_not_of("6789") != std::string_view::npos) return false;
  const std::size_t other = id.find_first_not_of(id.front());
  return other == std::string_view::npos || (id.front() == '9' && other + 1 == id.size());
}

class SurveyWarner {
 public:
  explicit SurveyWarner(const Reading& reading)
      : reading_(reading),
        lists_(Adjacency::of(reading.graph)),
        ids_(*IdTable::of(reading.graph)),
        table_(reading.form.table),
        more_(added<AddedReadOptions>(reading.options.reserved)),
        rows_(std::span(reading.rows).subspan(table_.header ? 1 : 0)) {
    for (const Row& row : rows_) width_ = std::max(width_, row.size());
    // R leaves the column of row names out of its header.
    if (table_.header) names_ = reading.rows.front();
    if (table_.header && reading.form.assumed.least_fields > names_.size())
      names_.insert(names_.begin(), "");
  }

  std::vector<std::string> all() && {
    check_separator();
    check_colons();
    check_widths();
    check_nominations();
    if (more_.list_separator.empty()) check_lists();
    table_.nonzero ? check_tie_codes(*table_.nonzero) : check_ties();
    if (!table_.two_sided) check_codes();
    if (!more_.two_sided && table_.more_targets.empty()) check_numbering();
    return found_;
  }

 private:
  [[nodiscard]] std::vector<std::string_view> filled(std::size_t column) const {
    std::vector<std::string_view> values;
    for (const Row& row : rows_) {
      if (column < row.size() && !row[column].empty() && !is_blank_word(row[column]) &&
          std::ranges::count(more_.missing, row[column]) == 0)
        values.emplace_back(row[column]);
    }
    return values;
  }
  template <class Test>
  static bool mostly(const std::vector<std::string_view>& values, const Test& test) {
    return !values.empty() && static_cast<double>(std::ranges::count_if(values, test)) >=
                                  most * static_cast<double>(values.size());
  }
  static std::size_t distinct(const std::vector<std::string_view>& values) {
    return std::set(values.begin(), values.end()).size();
  }
  [[nodiscard]] std::string name_at(std::size_t column) const {
    return column < names_.size() ? names_[column] : "";
  }
  /// As an option takes it.
  [[nodiscard]] std::string spelled(std::size_t column) const {
    const std::string name = name_at(column);
    const bool is_clear = !name.empty() && !whole_number(name) &&
                          name.find(',') == std::string::npos &&
                          std::ranges::count(names_, name) == 1;
    return is_clear ? name : std::to_string(column + 1);
  }

  /// With "a||b" or "a -> b", the second field is nothing, or the separator itself.
  void check_separator() {
    if (width_ < 3 || table_.ends != Columns{0, 1} || !reading_.options.columns.empty()) return;
    const auto values = filled(1);
    std::string separator(2, table_.separator);
    if (!values.empty()) separator = values.front();
    if (distinct(values) > 1 || !is_long_separator(separator)) return;
    found_.push_back("the second column holds no ids. If " + excerpt(separator) +
                     " stands between the columns, give " +
                     option_and_value("separator", separator));
  }

  /// Spaces in some field hide the true separator. Ids such as std::map have it at both ends.
  void check_colons() {
    const auto has_colons = [](const std::string& id) {
      return id.find("::") != std::string::npos;
    };
    const auto is_split_wrongly = [&](const Row& row) {
      return row.size() > 1 && has_colons(row[0]) != has_colons(row[1]);
    };
    if (!reading_.options.separator.empty() || is_delimiter(table_.separator) || rows_.empty() ||
        !std::ranges::all_of(rows_, is_split_wrongly))
      return;
    found_.push_back("the ids hold '::'. If that stands between the columns, give " +
                     option_and_value("separator", "::"));
  }

  void check_widths() {
    const auto is_wider = [&](const Row& row) { return filled_width(row) > names_.size(); };
    const auto is_numbered = [](const std::string& column) {
      return whole_number(column).has_value();
    };
    if (!table_.header || !is_delimiter(table_.separator) ||
        std::ranges::none_of(rows_, is_wider) ||
        std::ranges::any_of(reading_.options.columns, is_numbered))
      return;
    found_.emplace_back(
        "some rows have more fields than the header, and the rest was not read. If a field holds "
        "the separator, quote it. If the rows start with row names, give --columns by number");
  }

  /// A tie of -9 or 999 stands apart from the other ties.
  void check_tie_codes(std::size_t column) {
    constexpr double least_code = 7;
    std::set<std::string_view> suspects;
    double largest = 1;
    for (const std::string_view value : filled(column)) {
      const double number = real_number(value).value_or(0);
      if (number <= -least_code || is_code_of_nines(value)) {
        suspects.insert(value);
      } else {
        largest = std::max(largest, std::abs(number));
      }
    }
    std::string codes;
    for (const std::string_view value : suspects) {
      if (std::abs(real_number(value).value_or(0)) > 1.5 * largest)
        codes.append(" ").append(option_and_value("missing", std::string(value)));
    }
    if (!codes.empty())
      found_.push_back(
          "some ties were read as edges, and look like codes for a missing answer. If they are, "
          "give" +
          codes);
  }

  [[nodiscard]] bool holds_nominations(std::size_t column) const {
    const std::string stem = without_digits(name_at(column));
    if (!stem.empty() && stem == without_digits(name_at(table_.ends[1])) &&
        stem != without_digits(name_at(table_.ends[0])))
      return true;
    const auto values = filled(column);
    const auto sources = filled(table_.ends[0]);
    const auto is_known = [&](std::string_view id) { return ids_.find(id).has_value(); };
    // Small whole numbers may be weights, and they too are ids by chance.
    const auto may_be_a_weight = [](std::string_view id) {
      return whole_number(id).value_or(100) < 100;
    };
    const bool is_varied =
        distinct(values) > 10 &&
        2 * distinct(values) >= std::min(values.size(), std::size_t{ids_.size()});
    return distinct(sources) == sources.size() && distinct(values) > 1 &&
           mostly(values, is_known) && (is_varied || std::ranges::none_of(values, may_be_a_weight));
  }

  void check_nominations() {
    std::string columns;
    bool more_found = false;
    for (std::size_t column = 0; column < std::min(width_, most_columns_seen); ++column) {
      const bool is_new = !table_.uses(column) && holds_nominations(column);
      more_found = more_found || is_new;
      if (is_new || std::ranges::count(table_.more_targets, column) > 0)
        columns.append(",").append(spelled(column));
    }
    if (!more_found) return;
    found_.push_back(
        "further columns seem to name more people, and were not read. If each is an edge of the "
        "row's first end, give " +
        option_and_value("columns",
                         spelled(table_.ends[0]) + "," + spelled(table_.ends[1]) + columns));
  }

  /// The letters that part `id` into other ids, or nothing if it seems to be one.
  [[nodiscard]] std::string list_letters(std::string_view id) const {
    const bool is_bracketed = id.starts_with('[') && id.ends_with(']');
    std::string letters;
    for (const char letter : std::string_view(is_bracketed ? ",;|[]'\"" : ",;|")) {
      if (id.find(letter) != std::string_view::npos) letters += letter;
    }
    if (is_bracketed && (id.size() == 2 || letters.size() > 2)) return letters;
    const bool by_spaces = letters.empty();
    if (by_spaces && id.find(' ') == std::string_view::npos) return {};
    if (by_spaces) letters = " ";
    if (std::ranges::count(id, '@') > 1) return letters;
    std::size_t items = 0;
    std::size_t known = 0;
    for (std::size_t end = 0; !id.empty(); id.remove_prefix(std::min(end + 1, id.size()))) {
      end = std::min(id.find_first_of(letters), id.size());
      ++items;
      known += ids_.find(trim(id.substr(0, end))) ? 1 : 0;
    }
    return items > 1 && (by_spaces ? known == items : 2 * known >= items) ? letters : "";
  }

  void check_lists() {
    std::set<char> letters;
    std::string example;
    for (const std::size_t end : table_.ends) {
      for (const std::string_view id : filled(end)) {
        const std::string own = list_letters(id);
        letters.insert(own.begin(), own.end());
        if (example.empty() && !own.empty()) example = id;
      }
    }
    if (letters.empty()) return;
    found_.push_back(excerpt(example) + " was read as one id. If it lists several, give " +
                     option_and_value("list-separator", {letters.begin(), letters.end()}));
  }

  /// As where every pair of a class has a row: nearly all edges join nodes of one degree.
  [[nodiscard]] bool looks_like_all_pairs() const {
    std::uint64_t even = 0;
    for (Node node = 0; node < lists_.stored(); ++node) {
      for (const Node other : lists_.neighbours(node))
        even += lists_.degree(node) > 1 && lists_.degree(node) == lists_.degree(other) ? 1 : 0;
    }
    return static_cast<double>(even) > most * static_cast<double>(lists_.entries().size());
  }

  void check_ties() {
    std::optional<bool> all_pairs;
    for (std::size_t column = 0; column < std::min(width_, most_columns_seen); ++column) {
      if (table_.uses(column)) continue;
      const auto values = filled(column);
      const auto count = [&](bool tied) {
        return std::ranges::count_if(values,
                                     [&](std::string_view value) { return tie_in(value) == tied; });
      };
      const std::string name = plain_name(name_at(column));
      if (count(false) == 0 || count(true) == 0 || count(false) + count(true) < std::ssize(values))
        continue;
      const bool names_a_tie = is_listed(
          " tie tied friend friends friendship link linked edge knows connected connection contact "
          "nominated relation weight value strength ",
          name);
      // A count from 0, such as an index or a time, has few zeros.
      if (!names_a_tie && 10 * count(false) < std::ssize(values) + 10) continue;
      if (!names_a_tie && !all_pairs) all_pairs = looks_like_all_pairs();
      if (!names_a_tie && all_pairs == false) continue;
      found_.push_back("rows with a tie of 0 in the column " + excerpt(spelled(column)) +
                       " were read as edges. If they are none, give " +
                       option_and_value("nonzero", spelled(column)));
      return;
    }
  }

  /// A code stands apart from the other ids, and answers no questions itself.
  void check_codes() {
    std::set<std::string> suspects;
    double least = HUGE_VAL;
    double largest = 0;
    IdTable::for_each(reading_.graph, [&](Node /*node*/, const std::string& key) {
      const std::string id = whole_number(key) ? key : canonical_number(key).value_or(key);
      const bool is_negative = id.starts_with('-') &&
                               (id.size() == 2 || is_code_of_nines(id.substr(1))) &&
                               whole_number(id.substr(1));
      if (is_negative || id == "0" || is_code_of_nines(id)) {
        suspects.insert(key);
      } else if (const auto number = real_number(id)) {
        least = std::min(least, *number);
        largest = std::max(largest, *number);
      }
    });
    for (const std::string_view source : filled(table_.ends[0]))
      suspects.erase(std::string(source));
    std::string codes;
    for (const std::string& id : suspects) {
      const double number = real_number(id).value_or(0);
      if (number < 0 ? least >= 0 : (number == 0 ? least > 10 : number > 2 * largest))
        codes.append(" ").append(option_and_value("missing", id));
    }
    if (codes.empty()) return;
    found_.push_back(
        "some ids were read as nodes, and look like codes for a missing answer. If they are, give" +
        codes);
  }

  void check_numbering() {
    const auto sources = filled(table_.ends[0]);
    const auto targets = filled(table_.ends[1]);
    if (sources.size() != targets.size()) return;
    const std::string first = plain_name(name_at(table_.ends[0]));
    const std::string second = plain_name(name_at(table_.ends[1]));
    const bool is_diary = (first.starts_with("part") || first.starts_with("resp")) &&
                          (second.starts_with("cont") || second.starts_with("cnt"));
    // Contacts count up through the file, or from 1 for each participant. That makes a loop.
    bool counts_up = targets.size() > 4 && reading_.graph.source().loops > 0 &&
                     distinct(sources) < sources.size();
    for (std::size_t row = 1; counts_up && row < targets.size(); ++row) {
      const auto number = whole_number(targets[row]);
      counts_up = number == whole_number(targets[row - 1]).value_or(0) + 1 ||
                  (number == 1U && sources[row] != sources[row - 1]);
    }
    const bool share_ids = std::ranges::find_first_of(sources, targets) != sources.end();
    if (!counts_up && !(is_diary && share_ids && distinct(targets) == targets.size())) return;
    found_.emplace_back(
        "the contacts seem to be numbered apart from the participants, so equal numbers are not "
        "one person. If each contact has a number of their own, give --two-sided");
  }

  static constexpr std::size_t most_columns_seen = 200;

  const Reading& reading_;
  const Adjacency& lists_;
  const IdTable& ids_;
  const TableForm& table_;
  const AddedReadOptions& more_;
  std::span<const Row> rows_;
  Row names_;
  std::size_t width_ = 0;
  std::vector<std::string> found_;
};

}  // namespace

std::vector<std::string> warnings_about_surveys(const Reading& reading) {
  return SurveyWarner(reading).all();
}

}  // namespace nodeveil
