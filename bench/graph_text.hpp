#pragma once

#include <functional>
#include <string>
#include <vector>

#include "trusted/read/adjacency.hpp"

namespace nodeveil::bench {

inline const std::vector<std::string>& text_formats() {
  static const std::vector<std::string> names{"edge-list", "csv",   "tsv", "matrix-market", "metis",
                                              "dimacs",    "pajek", "gml", "graphml",       "gexf"};
  return names;
}

/// These are known by their extension alone.
inline const std::vector<std::string>& word_list_formats() {
  static const std::vector<std::string> names{"adjlist", "sif", "lgl", "ncol", "tgf"};
  return names;
}

/// A graph in any format that is read. `name` gives the ids, where the format does not number them.
inline std::string graph_text(const Adjacency& graph, const std::string& format,
                              const std::function<std::string(Node)>& name) {
  const std::string nodes = std::to_string(graph.nodes());
  const std::string edges = std::to_string(graph.edges());
  const auto number = [](Node node) { return std::to_string(node + 1); };
  std::string text;
  const auto each_node = [&](const char* before, const char* after) {
    for (Node node = 0; node < graph.nodes(); ++node)
      text.append(before).append(name(node)).append(after);
  };
  const auto each_edge = [&](const auto& id, const char* before, const char* between,
                             const char* after) {
    for (Node node = 0; node < graph.stored(); ++node) {
      for (const Node other : graph.neighbours(node)) {
        if (other < node)
          text.append(before).append(id(node)).append(between).append(id(other)).append(after);
      }
    }
  };
  if (format == "edge-list" || format == "ncol" || format == "tgf") {
    if (format == "tgf") each_node("", " a label\n");
    text += format == "tgf" ? "#\n" : "";
    each_edge(name, "", " ", "\n");
  } else if (format == "sif") {
    each_edge(name, "", " pp ", "\n");
  } else if (format == "adjlist" || format == "lgl") {
    const bool lgl = format == "lgl";
    for (Node node = 0; node < graph.stored(); ++node, text += '\n') {
      text.append(lgl ? "# " : "").append(name(node));
      for (const Node other : graph.neighbours(node)) {
        if (other < node) text.append(lgl ? "\n" : " ").append(name(other));
      }
    }
  } else if (format == "csv") {
    text = "Source,Target\n";
    each_edge(name, "", ",", "\n");
  } else if (format == "tsv") {
    text = "weight\tto\tfrom\n";
    each_edge(name, "0.5\t\"", "\"\t ", "\t\n");
  } else if (format == "matrix-market") {
    text = "%%MatrixMarket matrix coordinate real symmetric\n" + nodes + " " + nodes + " " + edges +
           "\n";
    each_edge(number, "", " ", " 1\n");
  } else if (format == "metis") {
    text = nodes + " " + edges + "\n";
    for (Node node = 0; node < graph.nodes(); ++node, text += '\n') {
      for (const Node other :
           node < graph.stored() ? graph.neighbours(node) : std::span<const Node>())
        text.append(number(other)).append(" ");
    }
  } else if (format == "dimacs") {
    text = "p edge " + nodes + " " + edges + "\n";
    each_edge(number, "e ", " ", "\n");
  } else if (format == "pajek") {
    text = "*Vertices " + nodes + "\n*Edges\n";
    each_edge(number, "", " ", "\n");
  } else if (format == "gml") {
    text = "graph [\n";
    each_node("node [ id \"", "\" ]\n");
    each_edge(name, "edge [ source \"", "\" target \"", "\" ]\n");
    text += "]\n";
  } else {
    const bool wrapped = format == "gexf";
    text = "<" + format + "><graph>" + (wrapped ? "<nodes>\n" : "\n");
    each_node("<node id=\"", "\"/>\n");
    text += wrapped ? "</nodes><edges>\n" : "";
    each_edge(name, "<edge source=\"", "\" target=\"", "\"/>\n");
    text += (wrapped ? "</edges></graph></" : "</graph></") + format + ">\n";
  }
  return text;
}

}  // namespace nodeveil::bench
