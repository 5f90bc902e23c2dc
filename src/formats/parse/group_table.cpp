// A table of id and group is read as a table with no header, so it has the promises of any table.
// A header is then dropped. A secret roster has one only if the options say so. Otherwise its
// first row stays, as the member of a group that no one asked for.

#include "formats/parse/group_table.hpp"

#include <set>

#include "formats/form/column_names.hpp"
#include "formats/form/settle.hpp"
#include "formats/form/table_top.hpp"
#include "formats/parse/graph_file.hpp"

namespace nodeveil {
namespace {

bool is_one_of(std::string_view name, std::initializer_list<std::string_view> words) {
  const std::string plain = plain_name(name);
  return std::ranges::any_of(words, [&](std::string_view word) {
    return plain == word || plain == std::string(word) + "id" ||
           plain == std::string(word) + "name";
  });
}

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

std::optional<std::size_t> first_where(const Row& row,
                                       const std::function<bool(std::string_view)>& test) {
  const auto found = std::ranges::find_if(row, test);
  return found == row.end() ? std::nullopt : std::optional<std::size_t>(found - row.begin());
}

enum class FirstRow { unknown, spells_a_header, header };

/// Settles the options from the first row.
FirstRow read_top(LineReader& lines, ReadOptions& options, bool secret) {
  // A secret row that spelled a header must not make a title of the rows above it.
  const auto is_header = [secret](const TableTop::Line& line) {
    return !secret && first_where(line.fields, names_members) &&
           first_where(line.fields, names_groups);
  };
  const TableTop top(lines, options, is_header);
  auto first = options.header == false ? top.rows.end() : std::ranges::find_if(top.rows, is_header);
  if (first == top.rows.end())
    first = std::ranges::find_if(top.rows, [](const auto& line) { return line.fields.size() > 1; });
  if (first == top.rows.end()) return FirstRow::unknown;
  const Row& row = first->fields;
  const auto id_column = first_where(row, names_members);
  const auto group_column = first_where(row, names_groups);
  bool header = options.header.value_or(id_column && group_column);
  bool stated = options.header.has_value();
  for (std::string& column : options.columns) {
    if (whole_number(column)) continue;
    const auto named =
        first_where(row, [&](auto name) { return plain_name(name) == plain_name(column); });
    if (!named)
      lines.fail_at(0, "the header has no column " + excerpt(column) + ". " + listed_columns(row));
    column = std::to_string(*named + 1);
    header = stated = true;
  }
  if (!secret && options.columns.empty() && header && id_column && group_column)
    options.columns = {std::to_string(*id_column + 1), std::to_string(*group_column + 1)};
  if (options.columns.empty() && filled_width(row) > 2)
    lines.fail_at(0, "it has more than two columns. Give " + flag("columns", "ID,GROUP"));
  if (header || !secret) {
    options.separator = name_of(
        separators, separator_in(first->text, first->form) == '\t' ? '\t' : first->form.separator);
    for (std::uint64_t above = first->number - 1; header && above > 0; --above) lines.advance_any();
  }
  if (!header) return FirstRow::unknown;
  return stated || !secret ? FirstRow::header : FirstRow::spells_a_header;
}

/// Drops a row that repeats an earlier one, so that memory follows the distinct ones.
class DistinctRows {
 public:
  explicit DistinctRows(IdTable& ids) : ids_(ids) {}

  void add(std::string_view id, std::string_view group) {
    const Node member = ids_.node(id);
    if (member == first_rows_.size()) {
      first_rows_.push_back(rows_.size());
    } else if (rows_[first_rows_[member]].group == group ||
               !later_groups_.emplace(member, group).second) {
      return;
    }
    rows_.push_back({std::string(id), std::string(group)});
  }
  std::vector<Member> finish() && { return std::move(rows_); }

 private:
  IdTable& ids_;
  std::vector<Member> rows_;
  std::vector<std::size_t> first_rows_;  // Of each id. Few ids have a second group.
  std::set<std::pair<Node, std::string>> later_groups_;
};

/// For a public table, by the values in its rows.
bool first_row_is_header(const std::vector<Member>& rows, const LineReader& lines) {
  const Member& first = rows.front();
  const auto other =
      std::ranges::find_if(rows, [&](const Member& row) { return row.id != first.id; });
  const auto shares_group = [&](const Member& row) {
    return row.group == first.group && row.id != first.id;
  };
  if (first.group.empty() || other == rows.end() || std::ranges::any_of(rows, shares_group) ||
      real_number(first.id))
    return false;
  if (first.id.empty() || names_members(first.id) || names_groups(first.group) ||
      real_number(other->id))
    return true;
  lines.fail_at(0, "its first row may be a header, or a group of one. Give " +
                       flag("header", "yes") + " or " + flag("header", "no"));
}

}  // namespace

GroupRows read_group_table(const std::string& path, ReadOptions options, bool secret) {
  options.nodes.reset();
  options.ids_are_public = false;
  LineReader lines = open_lines(path, options);
  options.guess = false;
  const bool is_stated = options.header.has_value();
  FirstRow first = read_top(lines, options, secret);
  options.header = false;
  GraphFile file(lines, options.set_two_sided(true));
  DistinctRows distinct(file.ids);  // The reader fetches ahead in that table.
  file.on_row = [&](std::string_view id, std::string_view group) { distinct.add(id, group); };

  file.read(settle_form(lines, options));
  std::vector<Member> rows = std::move(distinct).finish();

  if (!secret && first == FirstRow::unknown && !is_stated && !rows.empty() &&
      first_row_is_header(rows, lines))
    first = FirstRow::header;
  // Joined files repeat the header.
  const Member header = first == FirstRow::header && !rows.empty() ? rows.front() : Member();
  std::erase_if(rows, [&](const Member& row) {
    if (row.id.empty() || (row.id == header.id && row.group == header.group)) return true;
    if (row.group.empty() && !secret)
      lines.fail_at(0, "the id " + excerpt(row.id) + " has no group");
    return row.group.empty();
  });
  file.source.header = first != FirstRow::unknown;
  return {std::move(rows), file.source};
}

}  // namespace nodeveil
