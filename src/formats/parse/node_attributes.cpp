#include "formats/parse/node_attributes.hpp"

#include "formats/parse/graph_file.hpp"
#include "formats/text/fields.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

// A message lists no more.
constexpr std::size_t most_listed_attributes = 30;

/// XML may put a value on a line of its own.
std::string_view without_spaces(std::string_view value) {
  constexpr std::string_view spaces = " \t\r\n";
  value.remove_prefix(std::min(value.find_first_not_of(spaces), value.size()));
  return value.substr(0, value.find_last_not_of(spaces) + 1);
}

}  // namespace

NodeAttributes::NodeAttributes(const LineReader& lines, const ReadOptions& options)
    : lines_(lines), more_(added<AddedReadOptions>(options.reserved)) {
  std::vector names{more_.id_attribute, more_.group_attribute};
  if (options.guess && more_.id_attribute.empty()) names.insert(names.end(), {"label", "name"});
  for (const std::string& name : names) {
    if (!name.empty()) kept_[name] = std::make_shared<NodeValues>();
  }
}

bool NodeAttributes::declare(std::string_view name) {
  const bool is_kept = kept_.contains(name);
  if ((is_kept || declared_.size() < most_listed_attributes) && !declared_.contains(name))
    declared_.emplace(name);
  return is_kept;
}

void NodeAttributes::set(Node node, std::string_view name, std::string_view value) {
  if (!declare(name)) return;
  if (!kept_.find(name)->second->set(node, without_spaces(value)) && is_asked(name))
    lines_.fail("a node has two values of the attribute " + excerpt(name));
}

void NodeAttributes::set_default(std::string_view name, std::string_view value) {
  if (declare(name)) kept_.find(name)->second->otherwise = without_spaces(value);
}

std::shared_ptr<const NodeValues> NodeAttributes::asked(const char* option,
                                                        const std::string& name) const {
  if (declared_.contains(name)) return kept_.at(name);
  std::string known;
  for (const std::string& other : declared_) known += (known.empty() ? "" : ", ") + excerpt(other);
  lines_.fail_at(
      0,
      flag(option) + ": no node has the attribute " + excerpt(name) +
          (known.empty()
               ? ". Attributes are read from GML, GraphML and GEXF, and a label from Pajek and TGF"
               : ". They have " + known));
}

void NodeAttributes::rename_nodes(GraphFile& file, const NodeValues& labels) const {
  IdTable renamed;
  std::string storage;
  for (Node node = 0; node < file.ids.size(); ++node) {
    const std::string_view id = file.id_of(labels.of(node), storage);
    if (id.empty() || renamed.node(id) != node) {
      lines_.fail_at(0, flag("id-attribute") +
                            (id.empty() ? ": a node has no " : ": two nodes have the same ") +
                            excerpt(more_.id_attribute) + ", so it cannot serve as their id");
    }
  }
  file.ids = std::move(renamed);
}

void NodeAttributes::finish(GraphFile& file, AddedSource& source) {
  // The file with no nodes has neighbours, and must be read like them.
  if (file.ids.size() == 0) {
    for (const auto& entry : kept_) declare(entry.first);
  }
  if (!more_.group_attribute.empty())
    source.groups = asked("group-attribute", more_.group_attribute);
  if (!more_.id_attribute.empty())
    return rename_nodes(file, *asked("id-attribute", more_.id_attribute));
  for (const auto& [name, values] : kept_) {
    if (declared_.contains(name) && !is_asked(name)) source.labels[name] = values;
  }
}

}  // namespace nodeveil
