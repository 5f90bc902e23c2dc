#include <algorithm>
#include <numeric>

#include "formats/form/foreign.hpp"
#include "formats/form/settle.hpp"
#include "formats/guess/guess.hpp"
#include "formats/guess/warnings.hpp"
#include "nodeveil/inspect.hpp"
#include "trusted/read/roster.hpp"

namespace nodeveil {
namespace {

constexpr std::size_t shown_count = 5;

Graph read_graph(GraphFile& file) {
  try {
    Adjacency lists = file.options.guess ? read_with_guesses(file)
                                         : file.read(settle_form(file.lines, file.options));
    return IdTable::graph_of(std::move(lists), file.source, file.ids);
  } catch (const InputError& error) {
    const char* kind = foreign_kind_by_extension(extension_of(file.lines));
    if (kind == nullptr) throw;
    throw Refusal::of(error).between({}, std::string(". By its name the file is ") + kind);
  }
}

void name_some_nodes(Inspection& found, const std::vector<Edge>& first_rows) {
  const Adjacency& lists = Adjacency::of(found.graph);
  std::vector<Node> busiest(lists.stored());
  std::iota(busiest.begin(), busiest.end(), 0);
  const std::size_t count = std::min(shown_count, busiest.size());
  std::ranges::partial_sort(busiest, busiest.begin() + static_cast<std::ptrdiff_t>(count), {},
                            [&](Node node) { return std::pair(~lists.degree(node), node); });
  busiest.resize(count);
  std::vector<Node> nodes = busiest;
  for (const Edge row : first_rows) nodes.insert(nodes.end(), {row.from, row.to});
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  const std::vector<std::string> names = IdTable::names(found.graph, nodes);
  const auto name = [&](Node node) {
    return names[static_cast<std::size_t>(std::ranges::find(nodes, node) - nodes.begin())];
  };
  for (const Edge row : first_rows) found.first_edges.push_back({name(row.from), name(row.to)});
  for (const Node node : busiest) found.busiest_nodes.push_back({name(node), lists.degree(node)});
}

}  // namespace

Graph Graph::read(const std::string& path, const ReadOptions& options, const Execution& execution) {
  LineReader lines = open_lines(path, options, execution.cancelled);
  GraphFile file(lines, options);
  return read_graph(file);
}

Inspection inspect(const std::string& path, const ReadOptions& options,
                   const Execution& execution) {
  ReadOptions guessing = options;
  guessing.guess = true;
  LineReader lines = open_lines(path, guessing, execution.cancelled);
  GraphFile file(lines, guessing);
  lines.limit_size();
  const std::uint64_t skipped = lines.number();
  const TableHead head(lines);
  std::uint64_t comment_lines = 0;
  std::vector<std::string> comments;
  file.on_comment = [&](std::string_view line) {
    ++comment_lines;
    line = trim(line);
    if (line.size() > 1 && !is_blank(line[1]) && comments.size() < 100) comments.emplace_back(line);
  };

  Inspection found{.graph = read_graph(file), .comment_lines = comment_lines};
  const Form& form = file.form;
  const std::vector<Row> rows = is_table(form.format) ? head.rows(form) : std::vector<Row>();
  const auto first = std::ranges::find_if(head.lines, [&](const TableHead::Line& line) {
    return line.number > form.title_lines && !is_comment(line.text, form.table);
  });
  if (form.table.header && !rows.empty()) {
    for (const std::string& name : rows.front()) found.column_names.push_back(to_utf8(name));
  }
  name_some_nodes(found, file.first_rows);
  found.warnings =
      warnings_about({found.graph, guessing, form, rows,
                      first == head.lines.end() ? 0 : skipped + first->number, comments});
  return found;
}

void Inspection::check(const Groups& groups) {
  std::vector<std::string> lacking;
  IdTable::for_each(graph, [&](Node /*node*/, const std::string& key) {
    if (!Roster::of(groups).ids.find(IdTable::shown(key))) lacking.push_back(IdTable::shown(key));
  });
  if (lacking.empty()) return;
  warnings.push_back("--groups lacks " + std::to_string(lacking.size()) +
                     " of the graph's ids, such as " + excerpt(std::ranges::min(lacking)) +
                     ". Add them, or give --secret-groups to leave them out");
}

}  // namespace nodeveil
