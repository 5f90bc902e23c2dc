#include "c_api/handles.hpp"
#include "nodeveil/core.hpp"
#include "trusted/refusal.hpp"

using namespace nodeveil;

// NOLINTBEGIN(readability-identifier-naming): C's names
struct nodeveil_source : CoreSource {
  explicit nodeveil_source(CoreSource source) : CoreSource(std::move(source)) {}
};
struct nodeveil_core {
  std::optional<Core> busiest;
  std::optional<TableCore> above_caps;
};
// NOLINTEND(readability-identifier-naming)

namespace {

/// Takes each run of values that is the size of an item as one.
template <class Item, class Value>
std::vector<Item> items_at(const Value* values, std::size_t count, const char* name) {
  std::vector<Item> items(count);
  if (count > 0)
    std::memcpy(static_cast<void*>(items.data()), required(values, name), count * sizeof(Item));
  return items;
}

template <class Answer>
Answer answer_of(const char* failure, std::optional<Answer>& answer) {
  if (failure == nullptr && answer) return std::move(*answer);
  throw Refusal(ErrorKind::source, std::string("the source failed: ") +
                                       (failure != nullptr ? failure : "it gave no core"));
}

}  // namespace

nodeveil_status nodeveil_source_new(const char* (*busiest)(void*, uint64_t, nodeveil_core*),
                                    void* context, nodeveil_source** source) {
  return produce(source, [&] {
    return CoreSource{[ask = required(busiest, "busiest"), context](std::uint64_t nodes) {
      nodeveil_core core;
      return answer_of(ask(context, nodes, &core), core.busiest);
    }};
  });
}

nodeveil_status nodeveil_source_set_groups(nodeveil_source* source, const char* const* names,
                                           const uint64_t* sizes, size_t groups, int are_secret,
                                           const char* (*above_caps)(void*, size_t, const uint32_t*,
                                                                     const uint32_t*,
                                                                     nodeveil_core*),
                                           void* context) {
  return guarded([&] {
    if (groups == 0) throw OptionError("a table needs at least one group");
    std::vector<Group> all;
    for (size_t at = 0; at < groups; ++at)
      all.push_back(
          {required(required(names, "names")[at], "a name"), required(sizes, "sizes")[at]});
    required(source, "source")->above_caps = [ask = required(above_caps, "above_caps"),
                                              context](const TableCaps& asked) {
      nodeveil_core core;
      return answer_of(ask(context, asked.counts, asked.count_of.data(), asked.caps.data(), &core),
                       core.above_caps);
    };
    source->groups = std::move(all);
    source->groups_are_secret = are_secret != 0;
  });
}

nodeveil_status nodeveil_core_set(nodeveil_core* core, uint64_t edges, const uint32_t* degrees,
                                  size_t nodes, const uint32_t* ends, size_t inner_edges,
                                  uint32_t outside_degree) {
  return guarded([&] {
    required(core, "core")->busiest =
        Core{edges, items_at<std::uint32_t>(degrees, nodes, "degrees"),
             items_at<Edge>(ends, inner_edges, "ends"), outside_degree};
  });
}

nodeveil_status nodeveil_core_set_table(nodeveil_core* core, const uint64_t* edges, size_t counts,
                                        const uint32_t* rows, size_t nodes, const uint32_t* ends,
                                        size_t inner_edges) {
  static_assert(sizeof(NodeAboveCap) == 3 * sizeof(uint32_t));
  return guarded([&] {
    required(core, "core")->above_caps = TableCore{items_at<std::uint64_t>(edges, counts, "edges"),
                                                   items_at<NodeAboveCap>(rows, nodes, "rows"),
                                                   items_at<Edge>(ends, inner_edges, "ends")};
  });
}

nodeveil_status nodeveil_estimate_from_source(const nodeveil_source* source,
                                              const nodeveil_options* options,
                                              nodeveil_release** release) {
  return produce(release, [&] {
    const options::Settings settings = shared(options).settings(options::Command::estimate);
    shared(options).check_for_release(settings);
    if (settings.groups.has_roster() || settings.groups.in_graph ||
        !settings.groups.secret_names.empty())
      throw OptionError("a source has its own groups, so it takes no " + flag("groups") + " or " +
                        flag("secret-groups"));
    CoreSource asked = *required(source, "source");
    asked.nodes = settings.read.nodes;
    if (settings.read.ids_are_public)
      throw OptionError("a source lists no ids, so " + flag("nodes") + " must be a number");
    if (settings.groups.secret_nodes && !asked.groups.empty() && !asked.groups_are_secret)
      throw OptionError("public groups give the node count, so they exclude " +
                        flag("nodes", "secret"));
    return fields_of(estimate_from_source(asked, settings.estimate, settings.execution),
                     settings.estimate);
  });
}

void nodeveil_source_free(nodeveil_source* source) { delete source; }
