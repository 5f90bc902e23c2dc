// The formats whose lines are words between blanks. None declares a node count, since their writers
// often list just the nodes that had edges.

#include "formats/parse/graph_file.hpp"
#include "formats/text/fields.hpp"

namespace nodeveil {
namespace {

void require_weight_or_nothing(const GraphFile& file, std::string_view rest) {
  const std::string_view weight = take_word(rest);
  const std::string lowered = lower_case(weight);
  const bool is_weight =
      weight.empty() || real_number(weight) || lowered == "nan" || lowered.ends_with("inf");
  if (!is_weight || !trim(rest).empty())
    file.lines.fail("expected only a weight after the ids, which cannot hold spaces in " +
                    file.source.format);
}

/// Removes the next field that is not empty.
std::string_view take_field(std::string_view& rest, bool tabbed) {
  if (!tabbed) return take_word(rest);
  rest = trim(rest);
  const std::string_view field = rest.substr(0, rest.find('\t'));
  rest.remove_prefix(field.size());
  return trim(field);
}

}  // namespace

// A node, and then its neighbours.
void read_adjacency_list(GraphFile& file) {
  while (file.lines.advance()) {
    std::string_view rest = trim(file.lines.line());
    if (rest.starts_with('#')) {
      if (file.on_comment) file.on_comment(rest);
      continue;
    }
    const Node from = file.named(take_word(rest));
    for (std::string_view to = take_word(rest); !to.empty(); to = take_word(rest)) {
      if (to.starts_with('{')) {
        file.lines.fail(
            "this row has attributes, as in networkx's multiline adjacency list, which is not "
            "read. Save it with write_adjlist or write_edgelist");
      }
      file.rows.add(from, file.named(to));
    }
  }
}

// A node, a relation, and its targets. Ids may hold spaces in a row that has tabs.
void read_sif(GraphFile& file) {
  while (file.lines.advance()) {
    const bool tabbed = file.lines.line().find('\t') != std::string_view::npos;
    std::string_view rest = file.lines.line();
    const Node from = file.named(take_field(rest, tabbed));
    if (take_field(rest, tabbed).empty()) continue;
    if (trim(rest).empty()) {
      file.lines.fail(
          "expected a node, a relation and its targets. If fields are between tabs, a lone "
          "node with a space in its name needs a tab after it");
    }
    while (!trim(rest).empty()) file.rows.add(from, file.named(take_field(rest, tabbed)));
  }
}

// "# node", and then a line for each of its neighbours.
void read_lgl(GraphFile& file) {
  std::optional<Node> from;
  while (file.lines.advance()) {
    std::string_view rest = file.lines.line();
    const std::string_view word = take_word(rest);
    if (word == "#") {
      const std::string_view id = take_word(rest);
      if (id.empty() || !trim(rest).empty())
        file.lines.fail("expected one id after # in this lgl file");
      from = file.named(id);
    } else if (!from || word.starts_with('#')) {
      file.lines.fail("expected #, a space and an id in this lgl file");
    } else {
      require_weight_or_nothing(file, rest);
      file.rows.add(*from, file.named(word));
    }
  }
}

// Two ids, and perhaps a weight.
void read_ncol(GraphFile& file) {
  while (file.lines.advance()) {
    std::string_view rest = file.lines.line();
    const Node from = file.named(take_word(rest));
    const std::string_view to = take_word(rest);
    if (to.empty()) file.lines.fail("expected two node ids in this ncol file");
    require_weight_or_nothing(file, rest);
    file.rows.add(from, file.named(to));
  }
}

// The nodes, a line with #, and the edges. Labels follow the ids.
void read_tgf(GraphFile& file) {
  bool in_edges = false;
  while (file.lines.advance()) {
    std::string_view rest = trim(file.lines.line());
    if (rest == "#") {
      if (in_edges) file.lines.fail("a second # line: keep one graph in a tgf file");
      in_edges = true;
      continue;
    }
    const Node from = file.named(take_word(rest));
    if (!in_edges && !trim(rest).empty()) file.attributes.set(from, "label", rest);
    if (!in_edges) continue;
    const std::string_view to = take_word(rest);
    if (to.empty()) file.lines.fail("expected two node ids below the # line of this tgf file");
    file.rows.add(from, file.named(to));
  }
  if (!in_edges && file.ids.size() > 0)
    file.lines.fail("a tgf file needs a line with # between its nodes and its edges");
}

}  // namespace nodeveil
