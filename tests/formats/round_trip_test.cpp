#include "bench/graph_text.hpp"
#include "support/file_forms.hpp"
#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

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
      const char* method = compression_names.at(form / 18);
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

// Plain rows take a shorter way through the reader, in batches that end with each block of text.
TEST(RoundTrip, PlainRowsAndOthersMixInALongTable) {
  const Graph graph = generate({.nodes = 3000, .degree = 10, .seed = 1});
  for (const Node others : {7U, 1000U}) {
    const auto name = [&](Node node) {
      const char* start = node % others == 0 ? "Zoë#" : std::array{"", "a.b@", "-"}.at(node % 3);
      return start + std::to_string(node);
    };
    for (const char* format : {"edge-list", "csv"}) {
      for (const char* line_end : {"\n", "\r\n"}) {
        const std::string text =
            encoded(bench::graph_text(Adjacency::of(graph), format, name), 5, line_end);
        EXPECT_EQ(edges_read(read(text + text)), edges_by_name(graph, name));
      }
    }
  }
  expect_error("a b\nb c\nc d\nd e\n", "g.txt:3: more distinct ids", {.nodes = 3});
}

TEST(RoundTrip, CutOrDamagedCompressedDataIsAnError) {
  std::string text;
  for (int node = 0; node < 50; ++node)
    text += std::to_string(node) + " " + std::to_string(node * node) + "\n";
  for (const char* method : std::span(compression_names).first(4)) {
    const std::string packed = compressed(text, method);
    for (std::size_t size = 10; size < packed.size(); ++size)
      expect_error(packed.substr(0, size), "truncated");
    expect_error(packed + "neither padding nor a stream", "corrupt");
  }
}

}  // namespace
}  // namespace nodeveil::test
