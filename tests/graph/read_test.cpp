#include <gtest/gtest.h>

#include <filesystem>

#include "support/files.hpp"
#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

using namespace std::string_literals;
using Counts = std::array<std::uint64_t, 3>;

const char* const banner = "%%MatrixMarket matrix coordinate pattern general\n";

Graph read(const std::string& bytes, const ReadOptions& options = {}, const char* name = "g.txt") {
  return Graph::read(Scratch().write(name, bytes), options);
}

Counts counts(const Graph& graph) { return {graph.nodes(), graph.edges(), graph.max_degree()}; }

ReadOptions with_nodes(std::uint64_t nodes) {
  ReadOptions options;
  options.nodes = nodes;
  return options;
}

void expect_error(const std::string& bytes, const std::string& part,
                  const ReadOptions& options = {}, const char* name = "g.txt") {
  try {
    read(bytes, options, name);
    ADD_FAILURE() << "accepted: " << bytes;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(part), std::string::npos) << error.what();
  }
}

TEST(Read, EveryFormOfAPathGivesTheSameGraph) {
  const std::vector<std::string> forms{
      "0 1\n1 2\n2 3\n",
      "0 1\r\n1 2\r\n2 3",
      "0 1\r1 2\r2 3\r",
      "\xEF\xBB\xBF# Nodes: 99 Edges: 99\n0\t1\n\n1\t2\n2 3\n",
      "% sym\n% 3 4 4\n  1 2\t0.5\n2  3 7 1999\n3 4\t1\n",
      "a\t\tb\n\tb\tc\nc\td\t\n",
      "ann bo {'w': 1, 'x': 2}\nbo cy {}\ncy C# {}\n",
      "7 007\n007 18446744073709551616\n18446744073709551616 9999999999999999999\n",
      "New York\tBoston\nBoston\tNew Haven\nNew Haven\tNew\n",
      "0,1\n1, 2\n2 ,3\n,\n",
      "Source,Target,Weight\n#a,b,1\nb,\"c, \"\"jr\"\"\",2\n\"c, \"\"jr\"\"\",d,3\n",
      ",weight,to,from\n0,9,a,b\n1,9,b,c\n2,9,c,d\n",
      "\tsource\ttarget\n0\ta\tb\n1\tb\tc\n2\tc\td\n",
      "node_1;node_2;w\n1;2;0,5\n2;3;0,5\n3;4;1\n",
      "source target\n1 2\n2 3\n3 4\n",
      banner + "% note\n4 4 3\n2 1\n2 3\n4 3\n"s,
  };
  for (const std::string& form : forms) {
    EXPECT_EQ(counts(read(form)), (Counts{4, 3, 2})) << form;
    EXPECT_EQ(counts(read(gzipped(form))), (Counts{4, 3, 2})) << form;
    EXPECT_FALSE(read(form).source().header_guessed) << form;
  }
}

TEST(Read, CountsWhatItDrops) {
  const Graph graph = read("1 2\n2 1\n1 2\n2 1\n2 1\n5 5\n2 3\n");
  EXPECT_EQ(counts(graph), (Counts{4, 2, 2}));
  EXPECT_EQ(graph.source().loops, 1U);
  EXPECT_EQ(graph.source().repeats, 3U);
  EXPECT_EQ(graph.source().reversed, 1U);
}

TEST(Read, LinesMayStraddleBlocksAndGzipMembers) {
  std::string text = "# " + std::string(600000, 'x') + "\r\n";
  for (int node = 0; node < 100000; ++node) {
    text += std::to_string(node) + " " + std::to_string(node + 1) + "\r\n";
  }
  EXPECT_EQ(counts(read(gzipped(text.substr(0, 700001)) + gzipped(text.substr(700001)))),
            (Counts{100001, 100000, 2}));
  expect_error(text + "alone\r\n", "g.txt:100002:");
}

TEST(Read, TheNodeCountHasAKnownOrigin) {
  ReadOptions public_ids;
  public_ids.ids_are_public = true;
  EXPECT_EQ(read("# Nodes: 2\n0 1\n").source().node_count, NodeCount::counted);
  EXPECT_EQ(read("0 1\n", public_ids).source().node_count, NodeCount::public_ids);
  EXPECT_EQ(read(banner + "9 9 0\n"s).source().node_count, NodeCount::declared);
  EXPECT_EQ(counts(read(banner + "9 9 0\n"s, public_ids)), (Counts{9, 0, 0}));
  EXPECT_EQ(counts(read("500 600\n", with_nodes(max_nodes))), (Counts{max_nodes, 1, 1}));
  for (const char* nothing : {"", "\n\n", "# note\n", "source,target\n"}) {
    EXPECT_EQ(counts(read(nothing, with_nodes(5))), (Counts{5, 0, 0}));
    expect_error(nothing, "is empty");
  }
}

TEST(Read, StorageFollowsTheNumberOfIds) {
  EXPECT_EQ(Adjacency::of(read("1 4000000000000\n")).stored(), 2U);
  EXPECT_EQ(Adjacency::of(read(banner + "2000000000 2000000000 1\n2000000000 1\n"s)).stored(), 2U);
}

TEST(Read, AnUnknownFirstRowIsGuessedOrTold) {
  EXPECT_TRUE(read("boss,clerk\na,b\n").source().header_guessed);
  EXPECT_EQ(counts(read("boss,clerk\na,b\n")), (Counts{2, 1, 1}));
  EXPECT_EQ(counts(read("a,b\nb,c\n")), (Counts{3, 2, 2}));
  ReadOptions options;
  options.header = false;
  EXPECT_EQ(counts(read("from,to\na,b\n", options)), (Counts{4, 2, 1}));
  options.header = true;
  EXPECT_EQ(counts(read("a,b\nb,c\n", options)), (Counts{2, 1, 1}));
  EXPECT_FALSE(read("a,b\nb,c\n", options).source().header_guessed);
}

TEST(Read, BadFilesNameTheCauseAndTheLine) {
  expect_error("0 1\n2\n", "g.txt:2: expected two node ids");
  expect_error("source,target\na,\n", "g.txt:2: expected two node ids");
  expect_error("source,target,note\na,b,\"open\nc,d\"\n", "g.txt:2: a quoted field");
  expect_error("0 1\n\0\1\2"s, "g.txt:2: binary data");
  expect_error("\xFF\xFE\x30\0"s, "UTF-16");
  expect_error("0 1\n1 2\n", "g.txt:2: more distinct ids", with_nodes(2));
  expect_error("0 1\n2 2\n", "g.txt:2: more distinct ids", with_nodes(2));
  const std::string packed = gzipped("0 1\n1 2\n2 3\n");
  for (std::size_t size = 2; size < packed.size(); ++size) {
    expect_error(packed.substr(0, size), "truncated");
  }
  expect_error(packed.substr(0, packed.size() - 8) + "12345678", "corrupt");
  expect_error("<?xml version=\"1.0\"?>\n", "XML");
  expect_error("3 2\n2\n1 3\n2\n", "METIS", {}, "g.graph");
  expect_error("c note\np edge 2 1\ne 1 2\n", "DIMACS", {}, "g.col");
  EXPECT_THROW(Graph::read(Scratch().path("missing")), InputError);
  EXPECT_THROW(Graph::read(Scratch().path("")), InputError);
}

TEST(Read, BadMatrixMarketNamesTheCause) {
  expect_error(banner, "truncated");
  expect_error(banner + "3 3 2\n1 2\n"s, "truncated");
  expect_error(banner + "3 3 1\n1 2\n2 3\n"s, "g.txt:4: more entries");
  expect_error(banner + "3 4 0\n"s, "not square");
  expect_error(banner + "3 3 1\n0 1\n"s, "g.txt:3: an index is outside");
  expect_error(banner + "3 3 1\n1 4\n"s, "g.txt:3: an index is outside");
  expect_error(banner + "3 3 1\n1 x\n"s, "g.txt:3: expected");
  expect_error(banner + "3 3 0\n"s, "more than --nodes", with_nodes(2));
  expect_error("%%MatrixMarket matrix array real general\n", "coordinate");
  expect_error("3 3 1\n1 2\n", "must start with", {}, "g.mtx");
}

TEST(Read, PublicGraphsMatchTheirManifests) {
  const std::filesystem::path root = PUBLIC_DATA_DIR;
  if (root.empty() || !std::filesystem::exists(root)) GTEST_SKIP() << "no NODEVEIL_DATA_DIR";
  int checked = 0;
  for (const char* folder : {"real", "formats"}) {
    for (const auto& row : table_rows(root / folder / "MANIFEST.tsv")) {
      const auto is = [&](const char* format) { return row[1].starts_with(format); };
      if (is("edge list") || is("SNAP") || is("KONECT") || is("CSV") || is("Matrix Market")) {
        EXPECT_EQ(counts(Graph::read(root / folder / row[0])),
                  (Counts{std::stoul(row[2]), std::stoul(row[3]), std::stoul(row[4])}))
            << row[0];
        ++checked;
      } else {
        EXPECT_THROW(Graph::read(root / folder / row[0]), InputError) << row[0];
      }
    }
  }
  EXPECT_GT(checked, 0);
}

}  // namespace
}  // namespace nodeveil::test
