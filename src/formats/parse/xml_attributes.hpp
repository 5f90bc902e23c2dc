#pragma once

#include "formats/parse/node_attributes.hpp"

namespace nodeveil {

/// One of an element's own attributes, as Expat lists them, or null.
const char* find_attribute(const char** attributes, std::string_view key);

/// Finds the nodes' attributes among the elements of GraphML or GEXF.
class XmlAttributes {
 public:
  explicit XmlAttributes(NodeAttributes& found) : found_(found) {}

  /// For every element. `node` is given if it is one of the graph's nodes.
  void open(std::string_view name, const char** attributes, std::optional<Node> node);
  /// Returns the length of the value so far.
  std::size_t add_text(std::string_view text);
  void close();
  [[nodiscard]] bool is_in_value() const { return value_.has_value(); }
  /// Whether the text at hand is part of a value that an option asks for.
  [[nodiscard]] bool is_in_asked_value() const { return value_ && found_.is_asked(value_->name); }

 private:
  struct Element {
    std::string name;
    std::optional<Node> node;  ///< Itself, or for <attvalues> its parent.
    bool declares_for_nodes = false;
  };
  struct Value {
    std::size_t depth = 0;
    std::string name;
    std::optional<Node> node;  ///< None for a default.
    std::string text = {};
  };

  [[nodiscard]] std::string name_of_key(const char* key) const;
  void declare_key(const char** attributes, const char* title);

  NodeAttributes& found_;
  std::vector<Element> path_;
  std::map<std::string, std::string> names_;  // By key.
  std::string last_declared_;
  std::optional<Value> value_;
};

}  // namespace nodeveil
