#include "formats/form/roster_top.hpp"

#include "formats/form/column_names.hpp"

namespace nodeveil {
namespace {

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> words) {
  const std::string plain = plain_name(name);
  return std::ranges::any_of(words, [&](std::string_view word) {
    return plain == word || plain == std::string(word) + "id" ||
           plain == std::string(word) + "name";
  });
}

bool is_label(std::string_view name) { return is_one_of(name, {"label"}); }

bool is_name(std::string_view name) {
  return names_members(name) && plain_name(name).ends_with("name");
}

std::optional<std::size_t> first_where(const Row& row,
                                       const std::function<bool(std::string_view)>& test) {
  const auto found = std::ranges::find_if(row, test);
  return found == row.end() ? std::nullopt : std::optional<std::size_t>(found - row.begin());
}

/// Gephi's "Label" is a person's name, so any other word for a group comes first. So does an id.
std::optional<Columns> known_columns(const Row& names) {
  auto id = first_where(names, [](auto name) { return names_members(name) && !is_name(name); });
  if (!id) id = first_where(names, is_name);
  if (!id) id = first_where(names, [](auto name) { return plain_name(name) == "index"; });
  auto group = first_where(names, [](auto name) { return names_groups(name) && !is_label(name); });
  if (!group) group = first_where(names, is_label);
  return id && group ? std::optional(Columns{*id, *group}) : std::nullopt;
}

class RosterTopReader {
 public:
  RosterTopReader(LineReader& lines, ReadOptions& options, bool secret)
      : lines_(lines),
        options_(options),
        secret_(secret),
        by_name_(!std::ranges::all_of(
            options.columns, [](const auto& name) { return whole_number(name).has_value(); })),
        top_(lines, options, [this](const TableTop::Line& line) { return is_header(line); }) {}

  RosterTop read() && {
    const auto& rows = top_.rows;
    auto first =
        options_.header == false
            ? rows.end()
            : std::ranges::find_if(rows, [this](const auto& line) { return is_header(line); });
    if (first == rows.end())
      first = std::ranges::find_if(rows, [](const auto& line) { return line.fields.size() > 1; });
    if (first == rows.end()) return found_;
    if (read_commented_header(*first) || read_lone_name(first)) return found_;

    const auto known = known_columns(first->fields);
    const bool is_stated = options_.header || by_name_;
    const bool header = by_name_ || options_.header.value_or(known.has_value());
    const bool is_taken = header && (is_stated || !secret_);
    const bool has_row_names =
        is_taken &&
        allow_for_row_names(*first, std::next(first) != rows.end() ? &first[1] : nullptr);
    if (is_taken) found_.names = first->fields;
    if (has_row_names) found_.names.insert(found_.names.begin(), "");
    settle_columns(has_row_names ? first[1] : *first);
    if (header || !secret_) pin_separator(*first);
    if (!header) return found_;
    pass_over(has_row_names ? first->last_number : first->number - 1);
    using FirstRow = RosterTop::FirstRow;
    found_.first_row = has_row_names ? FirstRow::member
                                     : (is_taken ? FirstRow::header : FirstRow::spells_a_header);
    return found_;
  }

 private:
  /// A secret row that spelled a header must not make a title of the rows above it.
  [[nodiscard]] bool is_header(const TableTop::Line& line) const {
    return !secret_ && known_columns(line.fields);
  }

  [[nodiscard]] static std::optional<std::size_t> place_in(const Row& names,
                                                           const std::string& column) {
    if (const auto number = whole_number(column)) return *number - 1;
    return first_where(names, [&](auto name) { return plain_name(name) == plain_name(column); });
  }

  /// The columns that these names would give as a header.
  [[nodiscard]] std::optional<Columns> columns_in(const Row& names) const {
    if (!by_name_)
      return options_.columns.empty() && !secret_ ? known_columns(names) : std::nullopt;
    const auto id = place_in(names, options_.columns[0]);
    const auto group = place_in(names, options_.columns[1]);
    return id && group ? std::optional(Columns{*id, *group}) : std::nullopt;
  }

  /// As in "# index, team". A row may pass for a comment, so all that name the columns must agree.
  bool read_commented_header(const TableTop::Line& first) {
    if (options_.header == false) return false;
    std::optional<Columns> agreed;
    for (const TableTop::Line& comment : top_.comments) {
      const Row names = fields_of(trim(trim(comment.text).substr(1)), first.form);
      const auto columns = comment.number < first.number ? columns_in(names) : std::nullopt;
      if (!columns || (!by_name_ && filled_width(names) != filled_width(first.fields))) continue;
      if (agreed && agreed != columns)
        lines_.fail_at(
            0, "two comments name the columns differently. Give " + flag("columns") + " by number");
      agreed = columns;
      found_.names = names;
    }
    const auto in_row = columns_in(first.fields);
    if (agreed && in_row && in_row != agreed && secret_)
      lines_.fail_at(0, "a comment and the first row name the columns differently. Give " +
                            flag("columns") + " by number");
    if (!agreed || in_row) return false;
    settle_columns(first);
    if (!secret_) pin_separator(first);
    found_.first_row = RosterTop::FirstRow::member;
    return true;
  }

  /// R writes a named vector as one quoted name, above rows of id and value.
  bool read_lone_name(std::vector<TableTop::Line>::const_iterator first) {
    const TableTop::Line& above = top_.rows.front();
    if (first != top_.rows.begin() + 1 || !above.quoted() || !first->quoted() ||
        first->fields.size() != 2 || by_name_ || options_.header == false || is_header(*first))
      return false;
    found_.names = {"", above.fields.front()};
    found_.first_row = RosterTop::FirstRow::member;
    pass_over(above.last_number);
    return true;
  }

  /// R writes each row's name first, and leaves that column out of the header. The first row shows
  /// it, so every other row must agree. A secret row that ends in a blank agrees with no row names,
  /// since it could be read either way.
  bool allow_for_row_names(const TableTop::Line& header, const TableTop::Line* next) {
    const std::size_t width = header.fields.size();
    const Row row = next != nullptr ? fields_of(next->text, header.form) : Row();
    // A name with a bare comma or space would look the same.
    const bool is_clear =
        header.quoted() || (!is_delimiter(header.form.separator) &&
                            (separator_in(header.text, header.form) != ' ' || by_name_));
    const bool counts_blanks = !secret_ && next != nullptr && next->quoted();
    const bool is_wider = is_clear && (counts_blanks ? row.size() : filled_width(row)) == width + 1;
    if (is_wider) (secret_ ? found_.assumed.least_filled : found_.assumed.least_fields) = width + 1;
    if (is_wider || by_name_ || options_.columns.empty())
      found_.assumed.most_fields = width + (is_wider ? 1 : 0);
    return is_wider;
  }

  void settle_columns(const TableTop::Line& first) {
    for (const std::string& column : options_.columns) {
      if (!place_in(found_.names, column))
        lines_.fail_at(
            0, "the header has no column " + excerpt(column) + ". " + listed_columns(found_.names));
    }
    if (const auto columns = columns_in(found_.names)) {
      found_.took_label = !by_name_ && is_label(found_.names[(*columns)[1]]);
      options_.columns = {std::to_string((*columns)[0] + 1), std::to_string((*columns)[1] + 1)};
    }
    if (options_.columns.empty() && filled_width(first.fields) > 2)
      lines_.fail_at(0, "it has more than two columns. Give " + flag("columns", "ID,GROUP"));
  }

  void pin_separator(const TableTop::Line& line) {
    if (line.form.separator == separator_mark) return;
    options_.separator = name_of(
        separators, separator_in(line.text, line.form) == '\t' ? '\t' : line.form.separator);
  }

  void pass_over(std::uint64_t lines) {
    for (; lines > 0; --lines) lines_.advance_any();
  }

  LineReader& lines_;
  ReadOptions& options_;
  bool secret_;
  bool by_name_;
  TableTop top_;
  RosterTop found_;
};

}  // namespace

bool names_members(std::string_view name) {
  return is_one_of(name,
                   {"", "node", "vertex", "user", "person", "member", "employee", "student"}) &&
         !plain_name(name).empty();
}

bool names_groups(std::string_view name) {
  return is_one_of(name,
                   {"group", "class", "type", "category", "community", "cluster", "label", "team",
                    "department", "dept", "role", "club", "block", "region", "site", "ward"});
}

RosterTop read_roster_top(LineReader& lines, ReadOptions& options, bool secret) {
  return RosterTopReader(lines, options, secret).read();
}

}  // namespace nodeveil
