// One libFuzzer target for each parser, by FUZZ_FORMAT. Anything but an InputError is a finding.

#include <cstdlib>

#include "formats/readers.hpp"
#include "nodeveil/error.hpp"
#include "sdp/sdp_data.hpp"

namespace nodeveil::fuzz {
namespace {

Adjacency read_graph(std::string_view bytes, const ReadOptions& options, GraphSource& source) {
  LineReader lines("input", bytes);
  GraphFile file(lines, options);
  Adjacency graph = file.read();
  source = file.source;
  return graph;
}

/// The options that a reading reports must give the same graph, with no guess.
void check_pinned(std::string_view bytes, const Adjacency& graph, const GraphSource& source) {
  ReadOptions pinned{
      .format = source.format, .separator = source.separator, .skip = source.skipped_lines};
  for (const std::uint64_t column : source.columns)
    pinned.columns.push_back(std::to_string(column));
  if (!source.columns.empty()) pinned.header = source.header;
  GraphSource again;
  try {
    const Adjacency same = read_graph(bytes, pinned, again);
    if (same.nodes() != graph.nodes() || same.edges() != graph.edges()) std::abort();
  } catch (const InputError&) {
    std::abort();
  }
}

void parse(std::string_view format, std::string_view bytes) {
  if (format == "sdpa") {
    LineReader lines("input", bytes);
    read_sdpa(lines);
    return;
  }
  GraphSource source;
  const ReadOptions options{.format = std::string(format == "any" ? "" : format), .guess = true};
  const Adjacency graph = read_graph(bytes, options, source);
  if (graph.stored() > graph.nodes() || graph.max_degree() >= graph.nodes()) std::abort();
  if (format == "any" || format == "csv") check_pinned(bytes, graph, source);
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
