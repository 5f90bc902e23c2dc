#include "formats/form/form.hpp"
#include "formats/form/strict_form.hpp"
#include "formats/parse/group_table.hpp"
#include "formats/parse/node_values.hpp"
#include "report/words.hpp"
#include "trusted/read/edge_collector.hpp"
#include "trusted/read/roster.hpp"
#include "trusted/read/strict.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// A roster has its own option for each part of its form.
Refusal about_the_roster(const InputError& error) {
  Message message = Refusal::of(error).message();
  for (Message::Part& part : message.parts) {
    if (is_listed(" columns header separator quote comment encoding skip compression format ",
                  part.option)) {
      part.option.insert(0, "group-");
    }
  }
  return {error.kind(), flag("groups") + ": " + message};
}

/// The ids that are in a named group, with its place.
std::vector<std::pair<std::string, Node>> named_members(const Roster& roster) {
  std::vector<std::pair<std::string, Node>> members;
  roster.ids.for_each([&](Node member, const std::string& id) {
    if (const auto group = roster.group_of(member)) members.emplace_back(id, *group);
  });
  std::ranges::sort(members);
  return members;
}

}  // namespace

Groups Groups::read(const std::string& path, const ReadOptions& options,
                    const std::vector<std::string>& secret_names) {
  std::vector<std::string> columns;
  return read(path, options, secret_names, columns);
}

Groups Groups::read(const std::string& path, const ReadOptions& options,
                    const std::vector<std::string>& secret_names,
                    std::vector<std::string>& columns) {
  std::vector<Member> members;
  try {
    validate(options);
    if (is_strict(options)) {
      Records records = open_records(path, strict_form_of(options));
      const bool drops_blanks = added<AddedReadOptions>(options.reserved).drop_ungrouped;
      members = read_strict_members(records, !secret_names.empty() || drops_blanks);
      columns.clear();
      for (const std::size_t column : records.columns())
        columns.push_back(column < records.header().size() ? to_utf8(records.header()[column])
                                                           : "");
    } else {
      GroupRows rows = read_group_table(path, options, !secret_names.empty());
      members = std::move(rows.members);
      columns = std::move(rows.columns);
    }
  } catch (const InputError& error) {
    throw about_the_roster(error);
  }
  return from_members(members, secret_names);
}

std::optional<Groups> Groups::in(const Graph& graph, const std::vector<std::string>& secret_names) {
  const auto& values = added<AddedSource>(graph.source().reserved).groups;
  if (!values) return std::nullopt;
  std::vector<Member> members(IdTable::of(graph)->size());
  IdTable::for_each(graph, [&](Node node, const std::string& id) {
    members[node] = {id, values->of(node)};
  });
  std::erase_if(members, [](const Member& member) { return member.group.empty(); });
  return from_members(members, secret_names);
}

Graph Groups::without_ungrouped(const Graph& graph) const {
  if (roster_->secret) return graph;
  const Adjacency& lists = Adjacency::of(graph);
  std::vector<std::pair<Node, std::string>> listed;
  IdTable::for_each(graph, [&](Node node, const std::string& id) {
    if (roster_->ids.find(id)) listed.emplace_back(node, id);
  });
  std::ranges::sort(listed);
  IdTable ids;
  std::vector<std::optional<Node>> renumbered(lists.stored());
  EdgeCollector rows;
  for (const auto& [node, id] : listed) {
    const Node own = ids.node(id);
    if (node >= lists.stored()) continue;
    for (const Node other : lists.neighbours(node)) {
      if (const auto earlier = renumbered[other]) rows.add(*earlier, own);
    }
    renumbered[node] = own;
  }
  GraphSource source = graph.source();
  // Both are by the nodes' old numbers.
  AddedSource& form = change<AddedSource>(source.reserved);
  form.groups.reset();
  form.labels.clear();
  GraphSource dropped;
  const std::uint64_t nodes =
      source.node_count == NodeCount::given ? graph.nodes() : std::max<Node>(ids.size(), 1);
  return IdTable::graph_of(rows.finish(nodes, dropped), source, ids);
}

std::vector<std::uint64_t> Groups::sizes() const { return Roster::of(*this).sizes; }

std::optional<ReadOptions> Groups::strict_form(const std::string& path, const ReadOptions& options,
                                               const std::vector<std::string>& secret_names) {
  if (is_strict(options)) return options;
  if (!can_be_read_again(path)) return std::nullopt;
  try {
    validate_strict(options);  // The strict form would drop an option that it does not take.
    const GroupRows rows = read_group_table(path, options, !secret_names.empty());
    auto strict = strict_candidate(path, rows.source);
    if (!strict) return std::nullopt;
    strict->set_drop_ungrouped(added<AddedReadOptions>(options.reserved).drop_ungrouped);
    const Groups forgiving = from_members(rows.members, secret_names);
    const Groups exact = read(path, *strict, secret_names);
    const bool same = Roster::of(forgiving).names == Roster::of(exact).names &&
                      named_members(Roster::of(forgiving)) == named_members(Roster::of(exact));
    return same ? strict : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace nodeveil
