// Signs that a roster was misread, or does not belong to its graph.

#include <utf8proc.h>

#include "formats/guess/warnings.hpp"
#include "formats/parse/group_table.hpp"
#include "formats/parse/node_values.hpp"
#include "report/words.hpp"
#include "trusted/read/roster.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// The same for names that differ only in case, in Unicode form, or as 7 and 7.0 do.
std::string folded(const std::string& name) {
  if (auto number = canonical_number(name)) return std::move(*number);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> text(
      utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(name.c_str())), std::free);
  return text ? reinterpret_cast<const char*>(text.get()) : name;
}

void check_names(const Roster& roster, std::vector<std::string>& found) {
  std::map<std::string, std::vector<std::string>> alike;
  for (const std::string& name : roster.names) alike[folded(name)];
  roster.spellings.for_each([&](Node /*place*/, const std::string& name) {
    if (const auto known = alike.find(folded(name)); known != alike.end())
      known->second.push_back(name);
  });
  for (auto& [plain, names] : alike) {
    if (names.size() < 2) continue;
    std::ranges::sort(names);
    found.push_back("the groups " + excerpt(names[0]) + " and " + excerpt(names[1]) +
                    " differ only in case, in Unicode form or as numbers, and were kept apart. If "
                    "they are one, spell them alike");
  }
  if (is_mostly_single(roster.sizes)) {
    found.emplace_back(
        "most groups have one member, so their names may be people's. If they are, choose another "
        "with --group-columns, --group-attribute or --end-groups");
  }
  if (const auto blank = std::ranges::find_if(roster.names, is_blank_word);
      blank != roster.names.end() && !roster.secret) {
    found.push_back(excerpt(*blank) +
                    " was read as a group. If it marks a missing value, leave it blank, or in a "
                    "table give --drop-ungrouped " +
                    option_and_value("missing", *blank));
  }
  const auto empty = std::ranges::find(roster.sizes, 0U);
  if (empty != roster.sizes.end() && roster.spellings.size() > roster.names.size()) {
    found.push_back(
        "no one is in the group " +
        excerpt(roster.names[static_cast<std::size_t>(empty - roster.sizes.begin())]) +
        ", and some are in groups that --secret-groups does not name. Names are compared as text");
  }
}

/// An attribute whose values the roster lists, at least as often as it lists the ids.
std::optional<std::string> likelier_ids(const Graph& graph, const Roster& roster,
                                        std::uint64_t matched) {
  for (const auto& [name, labels] : added<AddedSource>(graph.source().reserved).labels) {
    std::uint64_t listed = 0;
    bool differs = false;
    IdTable::for_each(graph, [&, &labels = labels](Node node, const std::string& id) {
      if (!roster.ids.find(labels->of(node))) return;
      ++listed;
      differs = differs || labels->of(node) != id;
    });
    if (differs && listed >= matched) return name;
  }
  return std::nullopt;
}

}  // namespace

GroupFindings findings_about(const Graph& graph, const Roster& roster) {
  GroupFindings found;
  const Adjacency& lists = Adjacency::of(graph);
  const bool in_memory = graph.source().format == "memory";
  const bool has_own_groups = added<AddedSource>(graph.source().reserved).groups != nullptr;
  std::uint64_t matched = 0;
  std::uint64_t lacking = 0;
  std::optional<std::string> example;
  IdTable::for_each(graph, [&](Node node, const std::string& id) {
    const auto member = roster.ids.find(id);
    // In memory, a number with no edge need not be anyone's id.
    if (!member && in_memory && (node >= lists.stored() || lists.degree(node) == 0)) return;
    ++(member ? matched : lacking);
    if (!member || !roster.group_of(*member)) ++found.ungrouped;
    if (!member) example = std::min(example.value_or(id), id);
  });
  const std::string such_as = example && !in_memory ? ", such as " + excerpt(*example) : "";
  if (lacking > 0 && !roster.secret) {
    found.lacking = (has_own_groups ? "there is no group for " : "--groups lacks ") +
                    std::to_string(lacking) + " of the graph's ids" + such_as +
                    ". Add them, or give --drop-ungrouped or --secret-groups to leave them out";
  }
  if (const auto name = has_own_groups ? std::nullopt : likelier_ids(graph, roster, matched)) {
    found.warnings.push_back(
        "the roster's ids match the nodes' attribute " + excerpt(*name) +
        ", but were compared with the file's own ids. If those are internal, give " +
        option_and_value("id-attribute", *name));
  } else if (lacking > matched) {
    found.warnings.push_back("only " + std::to_string(matched) + " of the graph's " +
                             std::to_string(matched + lacking) +
                             " ids have a group. Ids are compared as text, unless --numeric-ids is "
                             "given. Check --group-columns too");
  }
  check_names(roster, found.warnings);
  return found;
}

}  // namespace nodeveil
