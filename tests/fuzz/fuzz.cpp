// One libFuzzer target for each parser, by FUZZ_FORMAT. Anything but an InputError is a finding.

#include <cstdlib>

#include "formats/form/settle.hpp"
#include "formats/guess/guess.hpp"
#include "nodeveil/error.hpp"
#include "sdp/sdp_data.hpp"
#include "trusted/read/strict.hpp"

namespace nodeveil::fuzz {
namespace {

Adjacency read_graph(std::string_view bytes, const ReadOptions& options, GraphSource& source) {
  LineReader lines("input", bytes, TextForm{});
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

void parse(std::string_view format, std::string_view bytes) {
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
