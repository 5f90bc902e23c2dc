#include "trusted/read/strict.hpp"

#include "trusted/printable.hpp"
#include "trusted/read/input_file.hpp"

namespace nodeveil {

Records open_records(const std::string& path, const StrictForm& form,
                     std::function<bool()> cancelled) {
  const auto file = std::make_shared<InputFile>(path);
  const auto read = [file, cancelled = std::move(cancelled)](std::span<char> target) {
    if (cancelled && cancelled()) throw Cancelled();
    return file->read(target);
  };
  return {file->name(), read, form};
}

Graph read_strict_graph(Records& records, const ReadOptions& options, GraphSource source,
                        std::vector<Edge>& first_rows) {
  IdTable ids;
  EdgeCollector rows;
  std::array<std::array<IdTable::Key, 2>, Records::batch_size> keys;
  const std::uint64_t most_ids = options.nodes.value_or(max_nodes);
  for (auto batch = records.next(); !batch.empty(); batch = records.next()) {
    for (std::size_t at = 0; at < batch.size(); ++at)
      keys[at] = {ids.key(batch[at].first), ids.key(batch[at].second)};
    for (std::size_t at = 0; at < batch.size(); ++at) {
      const auto& [first, second] = keys[at];
      const Node from = first.id.empty() ? 0 : ids.node(first);
      const Node to = second.id.empty() ? 0 : ids.node(second);
      if (!first.id.empty() && !second.id.empty()) rows.add(from, to);
      if (ids.size() > most_ids)
        records.fail(batch[at].line, "more distinct ids than " + flag("nodes") + " allows");
    }
  }
  source.node_count = options.nodes            ? NodeCount::given
                      : options.ids_are_public ? NodeCount::public_ids
                                               : NodeCount::counted;
  if (source.node_count == NodeCount::public_ids && ids.size() == 0)
    records.fail(0, "has no ids to count; give " + flag("nodes", "N"));
  // With a secret count, the file with no records has neighbours, and must be released like them.
  const std::uint64_t nodes = options.nodes.value_or(std::max<Node>(ids.size(), 1));
  first_rows = rows.first_rows();
  Adjacency lists = rows.finish(nodes, source);
  return IdTable::graph_of(std::move(lists), source, ids);
}

std::vector<Member> read_strict_members(Records& records, bool secret) {
  std::vector<Member> members;
  for (auto batch = records.next(); !batch.empty(); batch = records.next()) {
    for (const auto& [id, group, line] : batch) {
      if (!id.empty() && group.empty() && !secret)
        records.fail(line, std::string("the id ").append(excerpt(id)) + " has no group");
      if (!id.empty() && !group.empty()) members.push_back({std::string(id), std::string(group)});
    }
  }
  return members;
}

}  // namespace nodeveil
