// Pairs of neighbours that a reader once told apart.

#include "support/file_forms.hpp"
#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

/// In both directions, as TSV.
std::string ring_of_tabs() {
  std::string text;
  for (int node = 0; node < 200; ++node) {
    const std::string one = "t" + std::to_string(node);
    const std::string next = "t" + std::to_string((node + 1) % 200);
    text.append(one)
        .append("\t")
        .append(next)
        .append("\n")
        .append(next)
        .append("\t")
        .append(one)
        .append("\n");
  }
  return text;
}

ReadOptions pinned_by(const std::string& sample, const std::string& name) {
  ReadOptions pinned = guess(sample, name).source().pinned();
  pinned.nodes = 300;
  return pinned;
}

TEST(Leaks, MarksAreIdsInEveryRowOfACsv) {
  const ReadOptions no_header{.header = false};
  EXPECT_EQ(read("#a,#b\n#b,#c\n", no_header).edges(), 2U);
  EXPECT_EQ(read("#a,#b\n#b,#c\nzed,#a\n", no_header).edges(), 3U);
  const ReadOptions pinned = pinned_by("1,2\n", "g.csv");
  EXPECT_EQ(read("#from,#to\n", pinned).edges(), 1U);
  EXPECT_EQ(read("a,b\n#from,#to\n", pinned).edges(), 2U);
}

TEST(Leaks, NoRowOfAPinnedTsvIsABannerOrOpensAQuote) {
  const std::string ring = ring_of_tabs();
  const ReadOptions pinned = pinned_by(ring, "g.tsv");
  EXPECT_EQ(read(ring, pinned).edges(), 200U);
  EXPECT_EQ(read("#bip\tt0\n" + ring, pinned).edges(), 201U);
  EXPECT_EQ(read("\"\tt0\n" + ring + "\"\tt1\n", pinned).edges(), 202U);
  for (const char* first : {"#bip\tt0\n", "%bip\tt0\n"})
    EXPECT_EQ(read(first + ring).edges(), 200U);
  expect_error("\"\tt0\n" + ring + "\"\tt1\n", "--quote none");
  expect_error("% bip\n1 1\n", "--two-sided");
}

TEST(Leaks, AStrayQuoteInANoteHidesNoRow) {
  expect_error("from,to,note\na,b,\"tall\nc,d,\ne,f,6'2\"\n", "looks like a row");
  EXPECT_EQ(read("from,to\n\"a\nb\",c\n", ReadOptions().set_quote("multiline")).edges(), 1U);
}

TEST(Leaks, AnEntryIsNeverTakenForTheSizeLine) {
  for (const char* first : {"2 3 0.5", "1 2 1", "2 2 1", "3 3 2"}) {
    const std::string text =
        std::string("%%MatrixMarket matrix coordinate real general\n% 3 3 2\n") + first +
        "\n3 1 1\n";
    const Graph graph = read(text, {.format = "matrix-market"});
    EXPECT_EQ(graph.nodes(), 3U) << first;
    EXPECT_EQ(graph.edges(), first[0] == first[2] ? 1U : 2U) << first;
  }
  EXPECT_EQ(counts(read("%%MatrixMarket matrix coordinate real general\n% 3 3 1\n3 3 1\n1 2 1\n")),
            (Counts{3, 1, 1}));
}

TEST(Leaks, NoLimitOnSizeAppliesToARelease) {
  const std::string wide = compressed(std::string(std::size_t{17} << 20, 'x') + "\n", "zstd");
  std::string bytes;
  for (int row = 0; row < 19; ++row)
    bytes += compressed("0," + std::to_string(row + 1) + ",", "zstd") + wide;
  ReadOptions options{.header = false, .columns = {"1", "2"}};
  EXPECT_EQ(read(bytes, options).edges(), 19U);
  options.guess = true;
  expect_error(bytes, "limit", options);
}

TEST(Leaks, AReleaseAfterGuessAlwaysCarriesAWarning) {
  const EstimateOptions options{.epsilon = 1};
  for (const char* rows : {"1 2\n", "source,target\na,b\n", ""}) {
    const Release release = estimate(read(rows, {.nodes = 4, .guess = true}), options);
    ASSERT_EQ(release.warnings.size(), 1U);
    EXPECT_NE(release.warnings[0].find("outside the privacy guarantee"), std::string::npos);
    EXPECT_TRUE(estimate(read(rows, {.nodes = 4}), options).warnings.empty());
  }
}

TEST(Leaks, MemoryFollowsTheEdgesAndNotTheirEnds) {
  const std::vector<Edge> edges{{0, 1}, {1, max_nodes - 1}};
  const Graph graph = Graph::from_edges(max_nodes, edges);
  EXPECT_EQ(Adjacency::of(graph).stored(), 3U);
  EXPECT_EQ(IdTable::names(graph, {2, 3}), (std::vector<std::string>{"2147483646", "2"}));
  EXPECT_EQ(estimate(graph, {.epsilon = 1}).nodes, max_nodes);
}

TEST(Leaks, ErrorsShowALineAndNeverAnId) {
  for (const char* text : {"graph [ node [ id \"secret\" ]\nnode [ id \"secret\" ] ]",
                           "graph [ node [ id 1 ]\nedge [ source 1 target \"secret\" ] ]",
                           "graph [ node [ id 1 ]\n\"secret\" ]", "p edge 2 1\ne 1 secret\n",
                           "*Vertices 2\n*secret\n", "a b\nsecret\n", "a b\n\"secret b\n"}) {
    try {
      read(text, {}, "g\x1B.txt");
      ADD_FAILURE() << text;
    } catch (const InputError& error) {
      const std::string message = error.what();
      EXPECT_NE(message.find(".txt:2: "), std::string::npos) << message;
      EXPECT_EQ(message.find("secret"), std::string::npos) << message;
      EXPECT_EQ(message.find('\x1B'), std::string::npos) << message;
    }
  }
}

TEST(Read, EverySkippableFrameOfZstdIsPassedOver) {
  for (char mark = 0x50; mark < 0x60; ++mark) {
    const std::string frame = mark + std::string("*M\x18\x02\0\0\0hi", 9);
    EXPECT_EQ(read(frame + compressed("1 2\n", "zstd")).edges(), 1U);
  }
}

TEST(Read, AnEntityOfAnOutsideDtdIsRefusedInAnIdAlone) {
  const auto graph_with = [](const std::string& attributes) {
    return "<!DOCTYPE graphml SYSTEM 'graphml.dtd'>\n<graphml><graph><node " + attributes +
           "/></graph></graphml>";
  };
  expect_error(graph_with("label='a=\"b' id = \"Ren&eacute;\""), "g.txt:2: an id holds an entity");
  EXPECT_EQ(read(graph_with("id='R&amp;D&#233;' label='Ren&eacute;'")).nodes(), 1U);
}

}  // namespace
}  // namespace nodeveil::test
