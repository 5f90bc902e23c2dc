#pragma once

#include "formats/parse/graph_file.hpp"

namespace nodeveil {

/// Turns the fields of a table's row into nodes and edges. Each edge depends on two items of its
/// own row, and on that row's tie.
class RowEnds {
 public:
  explicit RowEnds(GraphFile& file);

  /// Whether each row is two fields that hold one id each.
  [[nodiscard]] bool is_plain() const {
    return !form_.has_further_columns() && more_.list_separator.empty();
  }
  /// Without its padding, and empty if it is a missing value.
  [[nodiscard]] std::string_view id_in(std::string_view field) const;

  /// For a plain row, with the ids that `id_in` gave.
  void add(std::string_view from, std::string_view to);
  /// For any other, of `count` fields.
  void add(const std::vector<std::string_view>& fields, std::size_t count);

 private:
  Node node_of(std::string_view id, bool right);
  void add_nodes(std::string_view field, bool right, std::vector<Node>& nodes);
  [[nodiscard]] bool is_tied(std::string_view field) const;
  void set_group(Node node, std::string_view field);

  GraphFile& file_;
  const TableForm& form_;
  const AddedReadOptions& more_;
  std::array<std::string, 2> spellings_;
  std::array<std::vector<Node>, 2> ends_;
};

}  // namespace nodeveil
