// One libFuzzer target for each parser, by FUZZ_FORMAT. Anything but an InputError is a finding.

#include <cstdlib>

#include "formats/form/settle.hpp"
#include "formats/guess/guess.hpp"
#include "formats/guess/warnings.hpp"
#include "formats/parse/group_table.hpp"
#include "nodeveil/error.hpp"
#include "sdp/sdp_data.hpp"
#include "trusted/read/strict.hpp"

namespace nodeveil::fuzz {
namespace {

Adjacency read_graph(std::string_view bytes, const ReadOptions& options, GraphSource& source) {
  LineReader lines("input", bytes, text_form_of(options));
  lines.limit_size();
  while (lines.number() < options.skip.value_or(0) && lines.advance_any()) {
  }
  GraphFile file(lines, options);
  Adjacency graph =
      options.guess ? read_with_guesses(file) : file.read(settle_form(lines, options));
  source = file.source;
  return graph;
}

/// The options that a reading reports must give the same graph, and so must none if it guessed
/// nothing.
void check_same(std::string_view bytes, const Adjacency& graph, const ReadOptions& options) {
  GraphSource again;
  try {
    const Adjacency same = read_graph(bytes, options, again);
    if (same.nodes() != graph.nodes() || same.edges() != graph.edges()) std::abort();
  } catch (const InputError&) {
    std::abort();
  }
}

/// The bits of `choice` switch on the options that go with the target.
ReadOptions options_for(std::string_view format, unsigned choice) {
  const auto has = [&](unsigned bit) { return (choice >> bit & 1) != 0; };
  ReadOptions options{.guess = true};
  if (format.ends_with("-attributes")) {
    options.format = format.starts_with("gml") ? "gml" : "graphml";
    if (has(0)) options.set_id_attribute("label");
    if (has(1)) options.set_group_attribute("ward");
    return options.set_numeric_ids(has(2));
  }
  if (has(0)) options.separator = "::";
  if (has(1)) options.columns = {"a", "b"};
  if (format == "roster") {
    if (has(2)) options.header = has(3);
    return options.set_drop_ungrouped(has(4));
  }
  if (has(2)) options.columns = {"1", "2", "5"};
  if (has(3)) options.set_nonzero(has(1) ? "tie" : "3");
  if (has(4)) options.set_list_separator(";|");
  if (has(5) && !has(2) && !has(4)) options.set_end_groups("4", "5");
  if (has(6)) options.add_missing("9").add_missing("NA");
  return options;
}

void parse_with_options(std::string_view format, std::string_view bytes) {
  const unsigned choice = bytes.empty() ? 0 : static_cast<unsigned char>(bytes.back());
  bytes.remove_suffix(bytes.empty() ? 0 : 1);
  const ReadOptions options = options_for(format, choice);
  LineReader lines("input", bytes, text_form_of(options));
  lines.limit_size();
  if (format == "roster") {
    read_group_table(lines, options, choice >= 128);
    return;
  }
  const TableHead head(lines);
  GraphFile file(lines, options);
  const Adjacency lists = read_with_guesses(file);
  check_same(bytes, lists, file.source.pinned());
  const Graph graph = IdTable::graph_of(lists, file.source, file.ids);
  const std::vector<Row> rows =
      is_table(file.form.format) ? head.rows(file.form) : std::vector<Row>();
  warnings_about({graph, options, file.form, rows, 1, {}});
}

void parse(std::string_view format, std::string_view bytes) {
  if (format == "survey" || format == "roster" || format.ends_with("-attributes"))
    return parse_with_options(format, bytes);
  if (format == "strict") {
    const auto source = [&](std::span<char> target) {
      const std::size_t count = bytes.copy(target.data(), target.size());
      bytes.remove_prefix(count);
      return count;
    };
    Records records("input", source, {});
    std::vector<Edge> first_rows;
    read_strict_graph(records, {}, {}, first_rows);
    return;
  }
  if (format == "sdpa") {
    LineReader lines("input", bytes, TextForm{});
    lines.limit_size();
    read_sdpa(lines);
    return;
  }
  GraphSource source;
  const ReadOptions options{.format = std::string(format == "any" ? "" : format), .guess = true};
  const Adjacency graph = read_graph(bytes, options, source);
  if (graph.stored() > graph.nodes() || graph.max_degree() >= graph.nodes()) std::abort();
  check_same(bytes, graph, source.pinned());
  if (!source.guessed) check_same(bytes, graph, {.format = options.format});
}

}  // namespace
}  // namespace nodeveil::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  try {
    nodeveil::fuzz::parse(FUZZ_FORMAT, {bytes, size});
  } catch (const nodeveil::InputError&) {
  }
  return 0;
}
