// GraphML declares <key for id attr.name>, and a node holds <data key>. GEXF declares <attribute id
// title> under <attributes class>, and a node holds <attvalue for value> under <attvalues>. Either
// declaration may hold a <default>.

#include "formats/parse/xml_attributes.hpp"

namespace nodeveil {

const char* find_attribute(const char** attributes, std::string_view key) {
  for (; *attributes != nullptr; attributes += 2) {
    if (attributes[0] == key) return attributes[1];
  }
  return nullptr;
}

std::string XmlAttributes::name_of_key(const char* key) const {
  const std::string id = key != nullptr ? key : "";
  const auto known = names_.find(id);
  return known != names_.end() ? known->second : id;
}

void XmlAttributes::declare_key(const char** attributes, const char* title) {
  const char* id = find_attribute(attributes, "id");
  if (id == nullptr) return;
  const char* name = find_attribute(attributes, title);
  last_declared_ = names_[id] = name != nullptr ? name : id;
  found_.declare(last_declared_);
  path_.back().declares_for_nodes = true;
}

void XmlAttributes::open(std::string_view name, const char** attributes, std::optional<Node> node) {
  const Element parent = path_.empty() ? Element() : path_.back();
  path_.push_back({std::string(name), name == "attvalues" ? parent.node : node});
  const auto text_of = [&](std::string_view key, const char* otherwise) {
    const char* text = find_attribute(attributes, key);
    return text != nullptr ? text : otherwise;
  };
  if (node) {
    if (const char* label = find_attribute(attributes, "label")) found_.set(*node, "label", label);
  } else if (name == "key" && parent.name == "graphml") {
    const std::string_view users = text_of("for", "all");
    if (users == "node" || users == "all") declare_key(attributes, "attr.name");
  } else if (name == "attributes") {
    path_.back().declares_for_nodes = text_of("class", "") == std::string_view("node");
  } else if (name == "attribute" && parent.declares_for_nodes) {
    declare_key(attributes, "title");
  } else if (name == "default" && parent.declares_for_nodes && parent.name != "attributes") {
    value_ = {path_.size(), last_declared_, std::nullopt};
  } else if (name == "data" && parent.node) {
    std::string key = name_of_key(find_attribute(attributes, "key"));
    if (found_.declare(key)) value_ = {path_.size(), std::move(key), parent.node};
  } else if (name == "attvalue" && parent.node) {
    found_.set(*parent.node, name_of_key(text_of("for", text_of("id", ""))), text_of("value", ""));
  }
}

std::size_t XmlAttributes::add_text(std::string_view text) {
  return value_ ? value_->text.append(text).size() : 0;
}

void XmlAttributes::close() {
  if (value_ && value_->depth == path_.size()) {
    const Value value = *std::exchange(value_, std::nullopt);
    value.node ? found_.set(*value.node, value.name, value.text)
               : found_.set_default(value.name, value.text);
  }
  path_.pop_back();
}

}  // namespace nodeveil
