// A table of id and group is read as a table with no header, so it has the promises of any table.
// A header is then dropped. A secret roster has one only if the options say so. Otherwise its
// first row stays, as the member of a group that no one asked for.

#include "formats/parse/group_table.hpp"

#include <set>

#include "formats/form/roster_top.hpp"
#include "formats/form/settle.hpp"
#include "formats/parse/graph_file.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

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

/// A public table would publish the names in that column.
void refuse_personal_labels(const std::vector<Member>& members, const LineReader& lines) {
  std::map<std::string_view, std::uint64_t> by_name;
  for (const Member& member : members) ++by_name[member.group];
  std::vector<std::uint64_t> sizes;
  sizes.reserve(by_name.size());
  for (const auto& entry : by_name) sizes.push_back(entry.second);
  if (is_mostly_single(sizes))
    lines.fail_at(0, "most of its labels belong to one id, so they may be people's names. Give " +
                         flag("columns", "ID,GROUP"));
}

}  // namespace

bool is_mostly_single(std::span<const std::uint64_t> sizes) {
  const auto single = std::ranges::count(sizes, 1U);
  return single > 2 && 2 * single > std::ssize(sizes);
}

GroupRows read_group_table(const std::string& path, const ReadOptions& options, bool secret) {
  LineReader lines = open_lines(path, options);
  return read_group_table(lines, options, secret);
}

GroupRows read_group_table(LineReader& lines, ReadOptions options, bool secret) {
  using FirstRow = RosterTop::FirstRow;
  if (options.columns.size() > 2)
    throw OptionError(flag("columns") + " takes two different columns, the id's and the group's");
  const bool drops_blanks = secret || added<AddedReadOptions>(options.reserved).drop_ungrouped;
  options.nodes.reset();
  options.ids_are_public = false;
  options.guess = false;
  const bool is_stated = options.header.has_value();
  const RosterTop top = read_roster_top(lines, options, secret);
  FirstRow first = top.first_row;
  options.header = false;
  GraphFile file(lines, options.set_two_sided(true));
  DistinctRows distinct(file.ids);  // The reader fetches ahead in that table.
  file.on_row = [&](std::string_view id, std::string_view group) { distinct.add(id, group); };

  Form form = settle_form(lines, options);
  if (top.assumed.most_fields > 0) {
    form.assumed.least_fields = top.assumed.least_fields;
    form.assumed.least_filled = top.assumed.least_filled;
    form.assumed.most_fields = top.assumed.most_fields;
  }
  file.read(form);
  std::vector<Member> rows = std::move(distinct).finish();

  if (!secret && first == FirstRow::unknown && !is_stated && !rows.empty() &&
      first_row_is_header(rows, lines))
    first = FirstRow::header;
  // Joined files repeat the header.
  const Member header = first == FirstRow::header && !rows.empty() ? rows.front() : Member();
  std::erase_if(rows, [&](const Member& row) {
    if (row.id.empty() || (row.id == header.id && row.group == header.group)) return true;
    if (row.group.empty() && !drops_blanks)
      lines.fail_at(0, "the id " + excerpt(row.id) +
                           " has no group. To leave such people out, give " +
                           flag("drop-ungrouped"));
    return row.group.empty();
  });
  if (top.took_label) refuse_personal_labels(rows, lines);
  file.source.header = first == FirstRow::header || first == FirstRow::spells_a_header;
  std::vector<std::string> columns;
  for (const std::size_t column : form.table.ends) {
    const bool is_named = column < top.names.size() && !top.names[column].empty();
    columns.push_back(is_named ? top.names[column] : std::to_string(column + 1));
  }
  return {std::move(rows), file.source, columns};
}

}  // namespace nodeveil
