#include "formats/parse/row_ends.hpp"

#include "formats/form/row_syntax.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// A line loses a byte-order mark at its start, so one before any field is padding too.
std::string_view without_padding(std::string_view id) {
  constexpr std::string_view space = no_break_space;
  while (id.starts_with(space) || id.starts_with(byte_order_mark))
    id = trim(id.substr(id.starts_with(space) ? space.size() : byte_order_mark.size()));
  while (id.ends_with(space)) id = trim(id.substr(0, id.size() - space.size()));
  return id;
}

}  // namespace

RowEnds::RowEnds(GraphFile& file)
    : file_(file), form_(file.form.table), more_(added<AddedReadOptions>(file.options.reserved)) {
  if (form_.end_groups) file.groups = std::make_shared<NodeValues>();
}

std::string_view RowEnds::id_in(std::string_view field) const {
  const std::string_view id = without_padding(field);
  if (more_.missing.empty()) return id;
  const auto number = more_.numeric_ids ? canonical_number(id) : std::nullopt;
  const auto matches = [&](const std::string& code) {
    return id == code || (number && number == canonical_number(code));
  };
  return std::ranges::any_of(more_.missing, matches) ? "" : id;
}

Node RowEnds::node_of(std::string_view id, bool right) {
  return form_.two_sided ? file_.node_of(on_side(id, right)) : file_.node_of(id);
}

void RowEnds::add(std::string_view from, std::string_view to) {
  from = file_.id_of(from, spellings_[0]);
  to = file_.id_of(to, spellings_[1]);
  if (file_.on_row) return file_.on_row(from, to);
  file_.ids.prefetch(from);
  file_.ids.prefetch(to);
  const Node first = from.empty() ? 0 : node_of(from, false);
  const Node second = to.empty() ? 0 : node_of(to, true);
  if (!from.empty() && !to.empty()) file_.rows.add(first, second);
}

void RowEnds::add_nodes(std::string_view field, bool right, std::vector<Node>& nodes) {
  // A code such as N/A is one item, whatever parts a list.
  for (field = id_in(field); !field.empty();) {
    const std::size_t end = std::min(field.find_first_of(more_.list_separator), field.size());
    const std::string_view id = id_in(trim(field.substr(0, end)));
    if (!id.empty()) nodes.push_back(node_of(file_.id_of(id, spellings_[0]), right));
    field.remove_prefix(std::min(end + 1, field.size()));
  }
}

bool RowEnds::is_tied(std::string_view field) const {
  const auto tie = tie_in(id_in(field));
  if (!tie) {
    file_.lines.fail(
        "the column of " + flag("nonzero") +
        " must hold a number, true or false. If this value marks a missing answer, give it as " +
        flag("missing"));
  }
  return *tie;
}

// A group that only some of a node's rows gave would vanish with those rows, and take the node's
// other edges along. So a blank must agree too.
void RowEnds::set_group(Node node, std::string_view field) {
  if (file_.groups->set(node, file_.as_written(id_in(field), spellings_[0]))) return;
  file_.lines.fail("this row gives an id another group than an earlier row does. With " +
                   flag("end-groups") +
                   ", every row of an id must give it the same group, or none");
}

void RowEnds::add(const std::vector<std::string_view>& fields, std::size_t count) {
  auto& [sources, targets] = ends_;
  sources.clear();
  targets.clear();
  add_nodes(fields[form_.ends[0]], false, sources);
  add_nodes(fields[form_.ends[1]], true, targets);
  for (const std::size_t column : form_.more_targets) add_nodes(fields[column], true, targets);
  const auto field_for = [&](const char* option, std::size_t column) {
    if (column >= count) file_.lines.fail("this row ends before the column of " + flag(option));
    return fields[column];
  };
  for (std::size_t side = 0; form_.end_groups && side < 2; ++side) {
    for (const Node node : ends_.at(side))
      set_group(node, field_for("end-groups", form_.end_groups->at(side)));
  }
  if (sources.empty() || targets.empty()) return;
  if (form_.nonzero && !is_tied(field_for("nonzero", *form_.nonzero))) return;
  for (const Node source : sources) {
    for (const Node target : targets) file_.rows.add(source, target);
  }
}

}  // namespace nodeveil
