// A table of id and group is read as a two-sided graph with no header, so it has the promises of
// any table. A header is then dropped. One that a secret roster does not show by its words stays,
// as the member of a group that no one asked for.

#include "formats/form/column_names.hpp"
#include "formats/form/settle.hpp"
#include "formats/form/table_top.hpp"
#include "formats/parse/graph_file.hpp"
#include "report/words.hpp"
#include "trusted/read/roster.hpp"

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

/// Settles the options from the first row. Returns whether that row is known to be a header.
bool read_top(LineReader& lines, ReadOptions& options, bool secret) {
  const TableTop top(lines, options);
  const auto is_header = [](const TableTop::Line& line) {
    return first_where(line.fields, names_members) && first_where(line.fields, names_groups);
  };
  // A secret row that spelled a header must not make a title of the rows above it.
  auto first = secret || options.header == false ? top.rows.end()
                                                 : std::ranges::find_if(top.rows, is_header);
  if (first == top.rows.end())
    first = std::ranges::find_if(top.rows, [](const auto& line) { return line.fields.size() > 1; });
  if (first == top.rows.end()) return false;
  const Row& row = first->fields;
  const auto id_column = first_where(row, names_members);
  const auto group_column = first_where(row, names_groups);
  bool header = options.header.value_or(id_column && group_column);
  for (std::string& column : options.columns) {
    if (whole_number(column)) continue;
    const auto named =
        first_where(row, [&](auto name) { return plain_name(name) == plain_name(column); });
    if (!named)
      lines.fail_at(0, "the header has no column " + excerpt(column) + ". " + listed_columns(row));
    column = std::to_string(*named + 1);
    header = true;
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
  return header;
}

/// A public table's first row, whose id is node 0 and whose group is node 1.
bool first_row_is_header(const Adjacency& rows, const std::vector<std::string>& words,
                         const LineReader& lines) {
  if (rows.degree(1) > 1 || rows.edges() == 1) return false;
  if (real_number(words[0])) return false;
  if (names_members(words[0]) || names_groups(words[1].substr(1)) || real_number(words[2]))
    return true;
  lines.fail_at(0, "its first row may be a header, or a group of one. Give " +
                       flag("header", "yes") + " or " + flag("header", "no"));
}

std::vector<Member> read_members(const std::string& path, ReadOptions options, bool secret) {
  options.nodes.reset();
  options.guess = false;
  LineReader lines = open_lines(path, options);
  const std::optional<bool> stated_header = options.header;
  bool header = read_top(lines, options, secret);
  options.header = false;
  GraphFile file(lines, options.set_two_sided(true));
  const Graph table =
      IdTable::graph_of(file.read(settle_form(lines, options)), file.source, file.ids);

  const Adjacency& rows = Adjacency::of(table);
  std::vector<std::string> words(IdTable::of(table)->size());
  IdTable::for_each(table, [&](Node node, const std::string& key) { words[node] = key; });
  const bool has_first_row = rows.stored() > 1 && rows.degree(0) > 0 && !words[0].starts_with('\0');
  if (!secret && !header && !stated_header && has_first_row)
    header = first_row_is_header(rows, words, lines);
  std::vector<Member> members;
  for (Node node = 0; node < words.size(); ++node) {
    if (words[node].starts_with('\0')) continue;
    const auto groups = node < rows.stored() ? rows.neighbours(node) : std::span<const Node>();
    if (groups.empty() && !secret)
      lines.fail_at(0, "the id " + excerpt(words[node]) + " has no group");
    for (const Node group : groups) {
      if (!(header && node == 0 && group == 1))
        members.push_back({words[node], words[group].substr(1)});
    }
  }
  return members;
}

}  // namespace

Groups Groups::read(const std::string& path, const ReadOptions& options,
                    const std::vector<std::string>& secret_names) {
  std::vector<Member> members;
  try {
    members = read_members(path, options, !secret_names.empty());
  } catch (const InputError& error) {
    Message message = Refusal::of(error).message();
    for (Message::Part& part : message.parts) {
      if (is_listed(" columns header separator ", part.option)) part.option.insert(0, "group-");
    }
    throw Refusal(error.kind(), flag("groups") + ": " + message);
  }
  return from_members(members, secret_names);
}

}  // namespace nodeveil
