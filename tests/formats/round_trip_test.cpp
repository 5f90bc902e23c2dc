#include <bzlib.h>
#include <lzma.h>
#include <zstd.h>

#include <numeric>
#include <random>
#include <set>

#include "bench/graph_text.hpp"
#include "graph/id_table.hpp"
#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

constexpr std::array compressions{"gzip", "bzip2", "xz", "zstd", "none"};

std::string compressed(std::string bytes, std::string_view method) {
  if (method == "none") return bytes;
  if (method == "gzip") return gzipped(bytes);
  std::string packed(2 * bytes.size() + 1000, '\0');
  std::size_t size = 0;
  if (method == "bzip2") {
    auto room = static_cast<unsigned>(packed.size());
    BZ2_bzBuffToBuffCompress(packed.data(), &room, bytes.data(),
                             static_cast<unsigned>(bytes.size()), 1, 0, 0);
    size = room;
  } else if (method == "xz") {
    lzma_easy_buffer_encode(0, LZMA_CHECK_CRC32, nullptr,
                            reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(),
                            reinterpret_cast<std::uint8_t*>(packed.data()), &size, packed.size());
  } else {
    size = ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), 1);
  }
  return packed.substr(0, size);
}

/// From Latin-1: 0 and 1 are UTF-8, 2 to 4 UTF-16, and 5 leaves it as it is, which is Windows-1252.
std::string encoded(const std::string& text, int encoding, const std::string& line_end = "\n") {
  std::string bytes = std::array{"", "\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF", "", ""}.at(encoding);
  for (const char given : text) {
    for (const char letter : given == '\n' ? line_end : std::string{given}) {
      const auto code = static_cast<unsigned char>(letter);
      if (encoding < 2 && code >= 0x80) {
        bytes += {static_cast<char>(0xC0 | code >> 6), static_cast<char>(0x80 | (code & 0x3F))};
      } else {
        bytes += encoding == 3 ? std::string{0, letter}
                               : (encoding == 2 || encoding == 4 ? std::string{letter, 0}
                                                                 : std::string{letter});
      }
    }
  }
  return bytes;
}

/// Ids that a careless reader would merge, split, or take for a header.
std::string awkward_name(Node node, bool spaces) {
  const std::vector<std::string> names{"0",
                                       "1",
                                       "01",
                                       "1.0",
                                       "C#",
                                       "c#",
                                       "Zo\xEB",
                                       "Zo\xE9",
                                       "18446744073709551616",
                                       "18446744073709551617",
                                       "4294967296",
                                       "-1",
                                       spaces ? "New York" : "New",
                                       "123456789"};
  return node < names.size() ? names[node] : std::to_string(node * node * node);
}

using NamedEdges = std::set<std::pair<std::string, std::string>>;

NamedEdges edges_by_name(const Graph& graph, const std::function<std::string(Node)>& name) {
  NamedEdges edges;
  const Adjacency& lists = Adjacency::of(graph);
  for (Node node = 0; node < lists.stored(); ++node) {
    for (const Node other : lists.neighbours(node)) edges.emplace(name(node), name(other));
  }
  return edges;
}

NamedEdges edges_read(const Graph& graph) {
  std::vector<Node> nodes(graph.nodes());
  std::iota(nodes.begin(), nodes.end(), 0);
  const std::vector<std::string> names = IdTable::names(graph, nodes);
  return edges_by_name(graph, [&](Node node) { return names[node]; });
}

bool numbers_its_nodes(const std::string& format) {
  return format == "matrix-market" || format == "metis" || format == "dimacs" || format == "pajek";
}

TEST(RoundTrip, EveryFormatAndFormGivesTheSameGraph) {
  std::uint64_t seed = 0;
  for (const std::string& format : bench::text_formats()) {
    const auto name = [&](Node node) { return awkward_name(node, format != "edge-list"); };
    const auto name_read = [&](Node node) {
      return numbers_its_nodes(format) ? std::to_string(node + 1) : encoded(name(node), 0);
    };
    for (int form = 0; form < 6 * 3 * 5; ++form) {
      const Graph graph = generate({.nodes = 24, .degree = 3, .seed = ++seed});
      const std::string text = encoded(bench::graph_text(Adjacency::of(graph), format, name),
                                       form % 6, std::array{"\n", "\r\n", "\r"}.at(form / 6 % 3));
      const char* method = compressions.at(form / 18);
      const std::size_t cut = seed * 7 % text.size();
      const Graph back = guess(
          compressed(text.substr(0, cut), method) + compressed(text.substr(cut), method), "g");
      ASSERT_EQ(edges_read(back), edges_by_name(graph, name_read)) << format << " " << form;
      ASSERT_EQ(back.source().format, format);
      ASSERT_EQ(back.source().compression, method);
      if (back.source().columns.empty()) {
        ASSERT_EQ(back.nodes(), 24U);
      }
    }
  }
}

TEST(RoundTrip, NeighboursInAPinnedFormAreReleasedAndReadAsNeighbours) {
  // In some order these open a banner or a known header.
  const std::vector<std::string> words{"from",       "to",        "p",      "graph",
                                       "[",          "*Vertices", "source", "target",
                                       "1300000000", "2",         "sep=;",  "BZh9"};
  std::mt19937 random(1);
  for (const std::string& format : bench::text_formats()) {
    const auto text_of = [&](const Graph& graph, const std::vector<std::string>& names) {
      return bench::graph_text(Adjacency::of(graph), format,
                               [&](Node node) { return names[node]; });
    };
    const GraphSource form = guess(text_of(star(5), {"1", "2", "3", "4", "5"})).source();
    ReadOptions pinned{
        .nodes = words.size(), .format = form.format, .separator = form.separator, .skip = 0};
    for (const std::uint64_t column : form.columns)
      pinned.columns.push_back(std::to_string(column));
    pinned.header = form.header;
    for (std::uint64_t trial = 0; trial < 40; ++trial) {
      std::vector<std::string> names = words;
      std::shuffle(names.begin(), names.end(), random);
      const auto name = [&](Node node) {
        return numbers_its_nodes(format) ? std::to_string(node + 1) : names[node];
      };
      // Node 0 joins everyone, or no one, in a graph that is empty, sparse or complete.
      for (const bool hub : {false, true}) {
        std::mt19937 shared(trial);
        const Graph graph = graph_where(
            12, [&](Node from, Node) { return from == 0 ? hub : shared() % 4 < trial % 5; });
        const Graph back = read(text_of(graph, names), pinned);
        ASSERT_EQ(edges_read(back), edges_by_name(graph, name)) << format;
        if (trial < 2) {
          EXPECT_EQ(estimate(back, {.epsilon = 1, .insecure_seed = trial}).nodes, 12U);
        }
      }
    }
  }
}

TEST(RoundTrip, CutOrDamagedCompressedDataIsAnError) {
  std::string text;
  for (int node = 0; node < 50; ++node)
    text += std::to_string(node) + " " + std::to_string(node * node) + "\n";
  for (const char* method : std::span(compressions).first(4)) {
    const std::string packed = compressed(text, method);
    for (std::size_t size = 10; size < packed.size(); ++size)
      expect_error(packed.substr(0, size), "truncated");
    expect_error(packed + "neither padding nor a stream", "corrupt");
  }
}

}  // namespace
}  // namespace nodeveil::test
