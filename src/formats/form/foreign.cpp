#include "formats/form/foreign.hpp"

#include "formats/choice.hpp"
#include "formats/text/look_ahead.hpp"

namespace nodeveil {
namespace {

constexpr const char* html_kind =
    "HTML, which is not read: download the file itself, or save its table as CSV";
constexpr const char* json_kind =
    "JSON, which is not read: load it with networkx or pandas, and save its edges as CSV";
constexpr const char* dot_kind = "DOT, which is not read: convert it with Graphviz's gv2gml";
constexpr const char* gdf_kind = "GDF, which is not read: export it from Gephi as GraphML";
constexpr const char* vna_kind = "VNA, which is not read: export it from Gephi as GraphML";
constexpr const char* dl_kind =
    "UCINET's DL, which is not read: load it with igraph's Read_DL, and save it as GraphML";
constexpr const char* leda_kind =
    "LEDA, which is not read: load it with networkx's read_leda, and save it as GraphML";
constexpr const char* graph6_kind =
    "graph6 or sparse6, which is not read: load it with networkx, and save it as GraphML";
constexpr const char* sdpa_kind = "an SDP, and no graph: `nodeveil solve` takes it";
constexpr const char* drawn_kind =
    "a table drawn for a terminal, as psql prints one, which is not read: export it as CSV, for "
    "example with psql --csv";

constexpr auto foreign_openings = std::to_array<Choice<const char*>>({
    {"<!doctype", html_kind},
    {"<html", html_kind},
    {"<table ", html_kind},
    {"{\"", json_kind},
    {"[{", json_kind},
    {"[[", json_kind},
    {"nodedef>", gdf_kind},
    {"dl n=", dl_kind},
    {"dl, n=", dl_kind},
    {"*node data", vna_kind},
    {"*tie data", vna_kind},
    {"/* created by igraph", dot_kind},
    {">>graph6<<", graph6_kind},
    {">>sparse6<<", graph6_kind},
    {"+--", drawn_kind},
    {"version https://git-lfs",
     "a Git LFS pointer, which is not read: fetch the file with git lfs pull"},
});

constexpr auto foreign_extensions = std::to_array<Choice<const char*>>({
    {"dot", dot_kind},
    {"gv", dot_kind},
    {"json", json_kind},
    {"gdf", gdf_kind},
    {"vna", vna_kind},
    {"dl", dl_kind},
    {"g6", graph6_kind},
    {"s6", graph6_kind},
    {"dat-s", sdpa_kind},
});

const char* kind_of_line(std::string_view line) {
  const std::string start = lower_case(line.substr(0, 32));
  if (line == "{" || line == "[") return json_kind;
  if (start == "leda.graph") return leda_kind;
  const bool names_a_graph =
      line.starts_with("graph ") || line.starts_with("digraph ") || line.starts_with("strict ");
  if (names_a_graph && line.find('{') != std::string_view::npos && !line.ends_with("{}") &&
      line.find("{'") == std::string_view::npos) {
    return dot_kind;
  }
  const auto* found = std::ranges::find_if(
      foreign_openings, [&](const auto& mark) { return start.starts_with(mark.name); });
  return found == foreign_openings.end() ? nullptr : found->value;
}

}  // namespace

const char* foreign_kind_by_opening(LineReader& lines) {
  LookAhead ahead(lines);
  while (ahead.advance()) {
    const std::string_view line = trim(ahead.line());
    if (line.starts_with('%') || line.starts_with('#')) continue;
    if (const char* kind = kind_of_line(line)) return kind;
    if (!line.starts_with("/* ") && !line.starts_with("// ")) break;
  }
  const bool ruled = ahead.advance() && ahead.line().find("-+-") != std::string::npos &&
                     ahead.line().find_first_not_of("-+") == std::string::npos;
  return ruled ? drawn_kind : nullptr;
}

const char* foreign_kind_by_extension(const std::string& extension) {
  const auto* found = std::ranges::find(foreign_extensions, extension, &Choice<const char*>::name);
  return found == foreign_extensions.end() ? nullptr : found->value;
}

}  // namespace nodeveil
