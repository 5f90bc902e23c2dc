#include "trusted/read/roster.hpp"

#include <algorithm>
#include <set>

#include "trusted/printable.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {

Roster::Roster(std::vector<std::string> group_names, bool is_secret)
    : names(std::move(group_names)), secret(is_secret), sizes(names.size()) {
  if (names.empty()) throw Refusal(ErrorKind::data, flag("groups") + " lists no one");
  if (names.size() > max_groups) {
    throw InputError("there are " + std::to_string(names.size()) +
                     " groups, and a table takes at most " + std::to_string(max_groups));
  }
  for (const std::string& name : names) {
    if (name.empty()) throw InputError("a group's name is empty");
    if (spellings.find(name))
      throw OptionError(flag("secret-groups") + " names " + excerpt(name) + " twice");
    spellings.node(name);
  }
}

void Roster::add(const std::string& id, const std::string& group) {
  const Node member = ids.node(id);
  const Node place = spellings.node(group);
  if (member < groups_.size()) {
    if (groups_[member] != place)
      throw Refusal(ErrorKind::data, flag("groups") + " gives " +
                                         (secret ? "an id" : "the id " + excerpt(id)) +
                                         " two groups");
    return;
  }
  groups_.push_back(place);
  if (place < sizes.size()) ++sizes[place];
}

Groups Roster::finish() && { return Groups(std::make_shared<const Roster>(std::move(*this))); }

std::vector<std::uint8_t> Roster::groups_in(const Graph& graph) const {
  const Adjacency& lists = Adjacency::of(graph);
  const bool in_memory = graph.source().format == "memory";
  std::vector<std::uint8_t> found(lists.stored(), no_group);
  IdTable::for_each(graph, [&](Node node, const std::string& id) {
    const bool has_edges = node < lists.stored() && lists.degree(node) > 0;
    const auto member = ids.find(id);
    if (!member && !secret && (has_edges || !in_memory)) {
      throw Refusal(ErrorKind::data,
                    "the graph has an id that " + flag("groups") +
                        " lacks, and a public roster must list everyone. Ids are compared as text. "
                        "`nodeveil inspect` with the same options shows which");
    }
    if (member && has_edges && groups_[*member] < names.size())
      found[node] = static_cast<std::uint8_t>(groups_[*member]);
  });
  return found;
}

Groups Groups::from_members(std::span<const Member> members,
                            const std::vector<std::string>& secret_names) {
  std::set<std::string> names;
  for (const Member& member : members) names.insert(member.group);
  const bool secret = !secret_names.empty();
  Roster roster(secret ? secret_names : std::vector(names.begin(), names.end()), secret);
  for (const Member& member : members) roster.add(member.id, member.group);
  return std::move(roster).finish();
}

}  // namespace nodeveil
