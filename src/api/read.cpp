#include <algorithm>
#include <numeric>

#include "api/own_groups.hpp"
#include "formats/form/foreign.hpp"
#include "formats/form/settle.hpp"
#include "formats/form/strict_form.hpp"
#include "formats/guess/guess.hpp"
#include "formats/guess/warnings.hpp"
#include "nodeveil/inspect.hpp"
#include "trusted/read/roster.hpp"
#include "trusted/read/strict.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

constexpr std::size_t shown_count = 5;

/// What `Inspection::reserved` holds.
struct AddedInspection {
  std::optional<ReadOptions> strict_form;
  std::vector<Group> groups;
  std::uint64_t ungrouped = 0;
};

Graph read_graph(GraphFile& file) {
  try {
    Adjacency lists = file.options.guess ? read_with_guesses(file)
                                         : file.read(settle_form(file.lines, file.options));
    return IdTable::graph_of(std::move(lists), file.source, file.ids);
  } catch (const ForeignFile&) {
    throw;
  } catch (const InputError& error) {
    const char* kind = foreign_kind_by_extension(extension_of(file.lines));
    if (kind == nullptr) throw;
    throw Refusal::of(error).between({}, std::string(". By its name the file is ") + kind);
  }
}

struct StrictReading {
  Graph graph;
  std::vector<std::string> header;
  std::vector<Edge> first_rows;
};

StrictReading read_strictly(const std::string& path, const ReadOptions& options,
                            const Execution& execution) {
  validate(options);
  Records records = open_records(path, strict_form_of(options), execution.cancelled);
  std::vector<Edge> first_rows;
  Graph graph = read_strict_graph(records, options, strict_source(records, options), first_rows);
  return {std::move(graph), records.header(), std::move(first_rows)};
}

/// Both readers number the ids as they appear, so the same graph has the same lists.
bool is_same_graph(const Graph& left, const Graph& right) {
  const Adjacency& first = Adjacency::of(left);
  const Adjacency& second = Adjacency::of(right);
  return left.nodes() == right.nodes() && *IdTable::of(left) == *IdTable::of(right) &&
         std::ranges::equal(first.starts(), second.starts()) &&
         std::ranges::equal(first.entries(), second.entries());
}

std::optional<ReadOptions> find_strict_form(const std::string& path, const ReadOptions& options,
                                            const Graph& graph, const Execution& execution) {
  auto strict = strict_candidate(path, graph.source());
  if (!strict) return std::nullopt;
  strict->nodes = options.nodes;
  strict->ids_are_public = options.ids_are_public;
  try {
    validate_strict(options);  // The strict form would drop an option that it does not take.
    return is_same_graph(graph, Graph::read(path, *strict, execution)) ? strict : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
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
    return to_utf8(names[static_cast<std::size_t>(std::ranges::find(nodes, node) - nodes.begin())]);
  };
  for (const Edge row : first_rows) found.first_edges.push_back({name(row.from), name(row.to)});
  for (const Node node : busiest) found.busiest_nodes.push_back({name(node), lists.degree(node)});
}

Inspection inspect_strictly(const std::string& path, const ReadOptions& options,
                            const Execution& execution) {
  const StrictReading reading = read_strictly(path, options, execution);
  Inspection found{.graph = reading.graph};
  for (const std::string& name : reading.header) found.column_names.push_back(to_utf8(name));
  name_some_nodes(found, reading.first_rows);
  found.warnings = warnings_about_strict(found.graph, reading.header);
  ReadOptions form = found.graph.source().pinned();
  form.nodes = options.nodes;
  form.ids_are_public = options.ids_are_public;
  change<AddedInspection>(found.reserved).strict_form = form;
  return found;
}

}  // namespace

Graph Graph::read(const std::string& path, const ReadOptions& options, const Execution& execution) {
  if (is_strict(options)) return read_strictly(path, options, execution).graph;
  LineReader lines = open_lines(path, options, execution.cancelled);
  GraphFile file(lines, options);
  return read_graph(file);
}

Inspection inspect(const std::string& path, const ReadOptions& options,
                   const Execution& execution) {
  if (is_strict(options)) return inspect_strictly(path, options, execution);
  ReadOptions guessing = options;
  guessing.guess = true;
  LineReader lines = open_lines(path, guessing, execution.cancelled);
  GraphFile file(lines, guessing);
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
  if (form.table.header && !rows.empty()) found.column_names = rows.front();
  name_some_nodes(found, file.first_rows);
  found.warnings =
      warnings_about({found.graph, guessing, form, rows,
                      first == head.lines.end() ? 0 : skipped + first->number, comments});
  change<AddedInspection>(found.reserved).strict_form =
      find_strict_form(path, options, found.graph, execution);
  return found;
}

std::optional<ReadOptions> Inspection::strict_form() const {
  return added<AddedInspection>(reserved).strict_form;
}

Inspection inspect(const Graph& graph) {
  const Adjacency& lists = Adjacency::of(graph);
  std::vector<Edge> first_edges;
  for (Node node = 0; node < lists.stored() && first_edges.size() < shown_count; ++node) {
    for (const Node other : lists.neighbours(node)) {
      if (other > node && first_edges.size() < shown_count) first_edges.push_back({node, other});
    }
  }
  Inspection found{.graph = graph};
  name_some_nodes(found, first_edges);
  return found;
}

void Inspection::check(const Groups& groups) { check(groups, false); }

void Inspection::check(const Groups& groups, bool drop_ungrouped) {
  const Roster& roster = Roster::of(groups);
  GroupFindings found = findings_about(graph, roster);
  if (found.lacking && !drop_ungrouped) warnings.push_back(*found.lacking);
  std::ranges::move(found.warnings, std::back_inserter(warnings));
  if (lacks_public_ids(graph, roster)) warnings.push_back(rows_are_no_public_roster().with_flags());
  auto& more = change<AddedInspection>(reserved);
  more.ungrouped = found.ungrouped;
  more.groups.clear();
  for (std::size_t at = 0; at < roster.names.size(); ++at)
    more.groups.push_back({to_utf8(roster.names[at]), roster.sizes[at]});
  if (drop_ungrouped) graph = groups.without_ungrouped(graph);
}

std::vector<Group> Inspection::groups() const { return added<AddedInspection>(reserved).groups; }
std::uint64_t Inspection::ungrouped() const { return added<AddedInspection>(reserved).ungrouped; }

}  // namespace nodeveil
