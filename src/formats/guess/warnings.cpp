#include "formats/guess/warnings.hpp"

#include <set>

#include "formats/form/column_names.hpp"
#include "report/words.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

class Warner {
 public:
  explicit Warner(const Reading& reading)
      : reading_(reading),
        source_(reading.graph.source()),
        lists_(Adjacency::of(reading.graph)),
        ids_(*IdTable::of(reading.graph)),
        table_(reading.form.table),
        more_(added<AddedReadOptions>(reading.options.reserved)),
        rows_read_(lists_.edges() + source_.loops + source_.repeats + source_.reversed) {}

  std::vector<std::string> all() && {
    check_ids();
    check_comments();
    if (!reading_.rows.empty() && reading_.rows.front().size() >= table_.width()) {
      table_.header ? check_header() : check_first_row();
      check_respelled_header();
      check_shape();
      std::ranges::move(warnings_about_surveys(reading_), std::back_inserter(found_));
    }
    if (source_.guessed) {
      found_.push_back(
          "the values in the rows settled how to read this file, and estimate never looks at them. "
          "It needs the options " +
          source_.options());
    }
    return found_;
  }

 private:
  [[nodiscard]] const std::string& first(std::size_t end) const {
    return reading_.rows.front()[table_.ends.at(end)];
  }

  [[nodiscard]] std::string_view without_side(std::string_view key) const {
    constexpr std::string_view right = "right ";
    return table_.two_sided && key.starts_with(right) ? key.substr(right.size()) : key;
  }

  void check_ids() {
    std::pair<std::string, std::string> twins;
    std::set<std::string> blanks_read;
    absl::flat_hash_map<std::string, std::string> spellings;
    IdTable::for_each(reading_.graph, [&](Node /*node*/, const std::string& key) {
      const std::string_view text = without_side(key);
      const bool second_side = text.size() < key.size();
      if (text.size() > 4 && text.find_first_of("0123456789+-.") != 0) return;
      const std::string id(text);
      if (is_blank_word(id)) blanks_read.insert(id);
      const auto number = whole_number(id) && id[0] != '0' ? id : canonical_number(id).value_or(id);
      if (number == id) return;
      const std::string plain = second_side ? on_side(number, true) : number;
      const auto [earlier, is_new] = spellings.try_emplace(plain, id);
      if (ids_.find(plain) || !is_new)
        twins = std::max(twins, {is_new ? number : earlier->second, id});
    });
    if (!twins.first.empty()) {
      found_.push_back("the ids " + excerpt(twins.first) + " and " + excerpt(twins.second) +
                       " are one number, and were read as two nodes. Give --numeric-ids to compare "
                       "ids as numbers");
    }
    for (const std::string& blank : blanks_read) {
      if (!is_table(reading_.form.format)) break;
      found_.push_back("the id " + excerpt(blank) +
                       " was read as a node. If it marks a missing value, give --missing " +
                       shell_word(blank));
    }
  }

  void check_comments() {
    if (!is_table(reading_.form.format)) return;
    for (const std::string& comment : reading_.comments) {
      const Row row = fields_of(without_attributes(comment, separator_in(comment, table_)), table_);
      const bool as_wide = reading_.rows.empty() ? row.size() == 2
                                                 : row.size() >= table_.width() &&
                                                       row.size() <= reading_.rows.back().size();
      if (!as_wide || named_ends(row, false) || row.size() < table_.width()) continue;
      const std::string& other = row[std::max(table_.ends[0], table_.ends[1])];
      if (!ids_.find(other) && !is_comment_mark(other.empty() ? ' ' : other[0]) &&
          !reading_.rows.empty())
        continue;
      found_.push_back(
          "the line " + excerpt(comment) +
          " was dropped as a comment, and looks like an edge. If it is one, give --comment none");
      return;
    }
  }

  void check_header() {
    const auto names_items = [](const std::string& name) {
      std::string plain = plain_name(name);
      if (plain.ends_with("id")) plain.resize(plain.size() - 2);
      return is_listed(
          " item movie product book song track artist album event group page article paper venue "
          "game business place tag topic course project film recipe drug disease ",
          plain);
    };
    if (!more_.two_sided && names_items(first(0)) != names_items(first(1)) &&
        source_.loops + count_shared_ids() > 0) {
      found_.push_back(
          "the columns " + excerpt(first(0)) + " and " + excerpt(first(1)) +
          " seem to hold different kinds of node, and share ids. If they do, give --two-sided");
    }
    const auto is_numbered = [&](const Row& row) {
      return row.size() >= table_.width() && real_number(row[table_.ends[0]]);
    };
    if (named_ends(reading_.rows.front(), true) ||
        (reading_.rows.size() > 1 && is_numbered(reading_.rows[1]) && !real_number(first(0))))
      return;
    if (reading_.options.header && first(0) == "0" && first(1) == "1") return;
    const bool recurs = ids_.find(first(0)) || ids_.find(first(1));
    if (recurs ||
        (source_.guessed && !reading_.options.header && reading_.rows.front().size() == 2)) {
      found_.push_back(
          "the first row, with " + excerpt(first(0)) + " and " + excerpt(first(1)) +
          ", was taken for a header, and may be an edge. If it is one, give --header no");
    }
  }

  /// Only an exact copy of the header is passed over.
  void check_respelled_header() {
    if (!table_.header || !named_ends(reading_.rows.front(), true)) return;
    const std::array names{plain_name(first(0)), plain_name(first(1))};
    if (names[0].empty() || names[1].empty()) return;
    std::array<std::string, 2> spelled;
    IdTable::for_each(reading_.graph, [&](Node /*node*/, const std::string& key) {
      const std::string_view id = without_side(key);
      for (std::size_t end = 0; end < 2; ++end) {
        // The last letter rules out most ids, without a copy.
        if (!id.empty() && (id.back() | 0x20) == names.at(end).back() &&
            plain_name(id) == names.at(end))
          spelled.at(end) = id;
      }
    });
    if (spelled[0].empty() || spelled[1].empty()) return;
    found_.push_back("the ids " + excerpt(spelled[0]) + " and " + excerpt(spelled[1]) +
                     " were read as nodes, and may be the header of a joined file. If so, delete "
                     "that row, or spell it exactly as the first header");
  }

  [[nodiscard]] std::size_t count_shared_ids() const {
    IdTable left;
    const auto whole = [&](const Row& row) { return row.size() >= table_.width(); };
    for (const Row& row : reading_.rows) {
      if (whole(row)) left.node(row[table_.ends[0]]);
    }
    return static_cast<std::size_t>(std::ranges::count_if(reading_.rows, [&](const Row& row) {
      return whole(row) && left.find(row[table_.ends[1]]);
    }));
  }

  void check_first_row() {
    const auto nodes = whole_number(first(0));
    const auto edges = whole_number(first(1));
    const std::uint64_t others = rows_read_ - 1;
    const bool counts_rows = edges && others > 1 && (*edges == others || 2 * *edges == others);
    if (nodes && counts_rows && *nodes + 2 >= ids_.size() && *nodes > 1 &&
        *nodes <= 2 * others + 2) {
      found_.push_back("the first row, " + first(0) + " " + first(1) +
                       ", was read as an edge, and may hold the counts of nodes and edges. If it "
                       "does, give --skip " +
                       std::to_string(reading_.first_row_line));
    }
    if (first(0) == "0" && first(1) == "1" && is_delimiter(table_.separator) &&
        !reading_.options.header)
      found_.emplace_back(
          "the first row, 0 1, was read as an edge, and may be the column numbers that pandas "
          "writes. If it is, give --header yes");
  }

  void check_shape() {
    const std::size_t width = reading_.rows.front().size();
    if (!table_.header && reading_.rows.size() == 2 && width > 3 &&
        reading_.options.columns.empty()) {
      found_.push_back("there are 2 rows of " + std::to_string(width) +
                       " columns, so each column may be an edge. If so, transpose the file; if "
                       "not, give --columns 1,2");
    }
    if (rows_read_ < 8) return;
    for (const std::size_t end : table_.ends) {
      absl::flat_hash_map<std::string, std::size_t> counts;
      for (const Row& row : reading_.rows) {
        if (end < row.size() && !row[end].empty()) ++counts[row[end]];
      }
      for (const auto& [id, count] : counts) {
        // The first rows of a sorted list may all be those of one hub.
        const auto node = ids_.find(id);
        const bool everywhere = node && *node < lists_.stored() &&
                                10 * std::uint64_t{lists_.degree(*node)} >= 9 * lists_.edges();
        if (!everywhere || 10 * count < 8 * reading_.rows.size()) continue;
        found_.push_back("the id " + excerpt(id) +
                         " is on nearly every row, so its column may be no end. If so, give "
                         "--columns, or --separator if ids hold spaces");
      }
    }
  }

  const Reading& reading_;
  const GraphSource& source_;
  const Adjacency& lists_;
  const IdTable& ids_;
  const TableForm& table_;
  const AddedReadOptions& more_;
  std::uint64_t rows_read_;
  std::vector<std::string> found_;
};

}  // namespace

bool is_blank_word(std::string_view id) {
  return id.size() <= 4 && is_listed(" NA NaN nan NULL null None N/A n/a #N/A <NA> \\N ", id);
}

std::vector<std::string> warnings_about(const Reading& reading) { return Warner(reading).all(); }

std::vector<std::string> warnings_about_strict(const Graph& graph, const Row& header) {
  for (const std::uint64_t column : graph.source().columns) {
    const std::string& name = header.at(column - 1);
    if (IdTable::of(graph)->find(name) || (whole_number(name) && name.size() > 1)) {
      return {"--strict takes the first record for the header, and its " + excerpt(name) +
              " looks like an id. If the file has no header, add one"};
    }
  }
  return {};
}

}  // namespace nodeveil
