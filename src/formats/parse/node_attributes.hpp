#pragma once

#include <map>
#include <set>

#include "formats/form/form.hpp"
#include "formats/parse/node_values.hpp"
#include "formats/text/line_reader.hpp"

namespace nodeveil {

class GraphFile;

/// The attributes of a file's nodes that the options ask for. A reading that may guess also keeps
/// those that could be people's own ids.
class NodeAttributes {
 public:
  NodeAttributes(const LineReader& lines, const ReadOptions& options);

  [[nodiscard]] bool keeps_any() const { return !kept_.empty(); }
  [[nodiscard]] bool asks_for_any() const {
    return !more_.id_attribute.empty() || !more_.group_attribute.empty();
  }
  [[nodiscard]] bool is_asked(std::string_view name) const {
    return !name.empty() && (name == more_.id_attribute || name == more_.group_attribute);
  }
  /// Notes that the file has this attribute. Returns whether its values are kept.
  bool declare(std::string_view name);
  void set(Node node, std::string_view name, std::string_view value);
  void set_default(std::string_view name, std::string_view value);

  /// Gives the file's nodes the ids that were asked for, and the source its groups and labels.
  void finish(GraphFile& file, AddedSource& source);

 private:
  void rename_nodes(GraphFile& file, const NodeValues& labels) const;
  [[nodiscard]] std::shared_ptr<const NodeValues> asked(const char* option,
                                                        const std::string& name) const;

  const LineReader& lines_;
  const AddedReadOptions& more_;
  std::map<std::string, std::shared_ptr<NodeValues>, std::less<>> kept_;
  std::set<std::string, std::less<>> declared_;
};

}  // namespace nodeveil
