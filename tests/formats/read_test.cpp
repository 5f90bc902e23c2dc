#include <filesystem>

#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

using namespace std::string_literals;

const char* const banner = "%%MatrixMarket matrix coordinate pattern general\n";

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
      "# time from to\n7 a b\n8 b c\n9 c d\n",
      "Staff\n\nWho wrote to whom, 2020,,,\nID,From,To\n1,a,b\n2,\" b \",c\xC2\xA0\n3,c,d\n",
      "% bip unweighted\n1 1\n2 1\n2 2\n",
      "%MatrixMarket matrix coordinate pattern symmetric\n% 4 4 3\n2 1\n3 2\n4 3\n",
      "c PACE\np tw 4 3\n1 2\nc note\n2 3\n3 4\n",
      "p edge 4 6\ne 1 2\ne 2 3\ne 3 4\n\x1A",
      "*vertices 4 2\n*matrix\n1 0\n1 1\n",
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
    EXPECT_FALSE(read(form).source().guessed) << form;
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
  EXPECT_EQ(counts(read("500 600\n", {.nodes = max_nodes})), (Counts{max_nodes, 1, 1}));
  for (const char* nothing : {"", "\n\n", "# note\n", "source,target\n"}) {
    EXPECT_EQ(counts(read(nothing, {.nodes = 5})), (Counts{5, 0, 0}));
    expect_error(nothing, "is empty", {.guess = true});
  }
}

TEST(Read, StorageFollowsTheNumberOfIds) {
  EXPECT_EQ(Adjacency::of(read("1 4000000000000\n")).stored(), 2U);
  EXPECT_EQ(Adjacency::of(read(banner + "2000000000 2000000000 1\n2000000000 1\n"s)).stored(), 2U);
}

TEST(Read, EachFormatsSampleIsThePath) {
  int checked = 0;
  for (const auto& entry : std::filesystem::directory_iterator(TEST_DATA_DIR "/forms")) {
    if (entry.path().stem() != "path") continue;
    EXPECT_EQ(counts(Graph::read(entry.path())), (Counts{4, 3, 2})) << entry.path();
    EXPECT_EQ(counts(guess(contents(entry.path()))), (Counts{4, 3, 2})) << entry.path();
    ++checked;
  }
  EXPECT_EQ(checked, 11);
}

TEST(Read, DeclaredNodesCountEvenIfIsolated) {
  EXPECT_EQ(counts(read("5 1\n\n3\n2\n\n\n\n\n", {}, "g.graph")), (Counts{5, 1, 1}));
  EXPECT_EQ(counts(read("3 1\n2\n1\n", {.format = "metis"})), (Counts{3, 1, 1}));
  EXPECT_EQ(counts(read("3 4\n2\n1 3\n2\n", {}, "g.metis")), (Counts{3, 2, 2}));
  EXPECT_EQ(counts(read("*Vertices 9\n*Edges\n")), (Counts{9, 0, 0}));
  EXPECT_EQ(counts(read("3 3 1\n1 2\n", {}, "g.mtx")), (Counts{3, 1, 1}));
  EXPECT_EQ(counts(read("p edge 2000000000 0\n")), (Counts{2000000000, 0, 0}));
}

TEST(Read, LargeAndSmallIdsStayApartAsTheTableGrows) {
  std::string text = "5000000 5000001\n";
  for (int id = 0; id < 700000; id += 2)
    text += std::to_string(id) + " " + std::to_string(id + 1) + "\n";
  text += "5000002 5000000\n5000001 5000000\n123456789 23456789\n";
  EXPECT_EQ(counts(read(text + std::string(100, '\n'))), (Counts{700005, 350003, 2}));
}

TEST(Read, ShortOrBrokenBodiesNameTheCause) {
  expect_error("4 3\n2\n1 3\n", "truncated", {}, "g.graph");
  expect_error("3 3\n2\n1 3\n2\n", "truncated", {}, "g.graph");
  expect_error("2000000000 1\n2\n1\n", "truncated", {}, "g.graph");
  expect_error("2 1\n2\n1\n1\n", "g.graph:4: more lines", {}, "g.graph");
  expect_error("2 1 1\n2\n1 5\n", "g.graph:2: expected an edge's weight", {}, "g.graph");
  expect_error("p edge 4 3\ne 1 2\ne 2 3\n", "truncated");
  expect_error("p edge 4 4\ne 1 2\ne 2 1\n", "truncated");
  expect_error("p cnf 3 1\n1 2 0\n", "not a graph");
  expect_error("*Vertices 2\n*Matrix\n0 1\n", "truncated");
  expect_error("*Vertices 2\n*Edges\n1 3\n", "g.txt:3: an index is outside");
  expect_error("graph [ node [ id 1 ]", "truncated");
  expect_error("graph [ node [ id 1 ] node [ id 1 ] ]", "the id of an earlier one");
  expect_error("graph [ node [ id 1 ]\nedge [ source 1 target 2 ]\n]",
               "g.txt:2: this edge has an end that is not a listed node");
  expect_error("<graphml><graph><node id='a'/>", "truncated");
  expect_error("\n<gexf><graph>\n<edge source='a'/></graph></gexf>",
               "g.txt:3: this element has no target");
  expect_error("<graphml><graph/><graph/></graphml>", "a second graph");
  expect_error("<?xml version='1.0'?><svg/>", "not GraphML or GEXF");
  expect_error("{\n\"nodes\": []\n}\n", "JSON");
}

TEST(Read, EachLimitIsNamed) {
  const std::string token(std::size_t{19} << 20, 'x');
  expect_error(token, "limit of 16 MiB", {.guess = true});
  expect_error("<graphml a='" + token, "limit of 16 MiB", {.guess = true});
  expect_error("p edge 3000000000 0\n", "limit of 2147483647");
  std::string lists = "graph [";
  std::string elements = "<graphml>";
  for (int depth = 0; depth < 100; ++depth) {
    lists += " a [";
    elements += "<a>";
  }
  expect_error(lists, "limit of 100");
  expect_error(elements, "limit of 100");
  for (const char* entity : {"'text'", "SYSTEM 'other.txt'"}) {
    expect_error("<!DOCTYPE graphml [<!ENTITY e "s + entity + ">]><graphml>&e;</graphml>",
                 "not expanded");
  }
}

TEST(Read, ABombIsRefusedButAHubsLongLineIsNot) {
  const std::string member = gzipped("#" + std::string(std::size_t{4} << 20, 'x') + "\n");
  std::string bomb;
  for (int copy = 0; copy < 100; ++copy) bomb += member;
  expect_error(bomb, "decompressed size", {.nodes = 5, .guess = true});

  constexpr int leaves = 2600000;
  std::string star = std::to_string(leaves + 1) + " " + std::to_string(leaves) + "\n";
  for (int leaf = 2; leaf <= leaves + 1; ++leaf) star += std::to_string(leaf) + " ";
  ASSERT_GT(star.size(), std::size_t{18} << 20);
  for (int leaf = 0; leaf < leaves; ++leaf) star += "\n1";
  EXPECT_EQ(read(star, {.format = "metis", .guess = true}).max_degree(), leaves);
}

TEST(Read, BadFilesNameTheCauseAndTheLine) {
  expect_error("0 1\n2\n", "g.txt:2: expected two node ids");
  expect_error("source,target\na\n", "g.txt:2: expected two node ids");
  expect_error("source,target,note\na,b,\"open\nc,d\n", "g.txt:2: a quoted field");
  expect_error("0 1\n\0\1\2"s, "g.txt:2: binary data");
  expect_error("\xFF\xFE\x30\0\x31"s, "utf-16le data is truncated");

  expect_error("0 1\n1 2\n", "g.txt:2: more distinct ids", {.nodes = 2});
  expect_error("0 1\n2 2\n", "g.txt:2: more distinct ids", {.nodes = 2});
  const std::string packed = gzipped("0 1\n1 2\n2 3\n");
  for (std::size_t size = 2; size < packed.size(); ++size) {
    expect_error(packed.substr(0, size), "truncated");
  }
  expect_error(packed.substr(0, packed.size() - 8) + "12345678", "corrupt");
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
  expect_error(banner + "3 3 0\n"s, "more than --nodes", {.nodes = 2});
  expect_error("%%MatrixMarket matrix array real general\n", "size line");
}

TEST(Read, PublicGraphsMatchTheirManifests) {
  const std::filesystem::path root = PUBLIC_DATA_DIR;
  if (root.empty() || !std::filesystem::exists(root)) GTEST_SKIP() << "no NODEVEIL_DATA_DIR";
  int checked = 0;
  for (const char* folder : {"real", "formats"}) {
    for (const auto& row : table_rows(root / folder / "MANIFEST.tsv")) {
      EXPECT_EQ(counts(Graph::read(root / folder / row[0], {.guess = true})),
                (Counts{std::stoul(row[2]), std::stoul(row[3]), std::stoul(row[4])}))
          << row[0];
      ++checked;
    }
  }
  EXPECT_GT(checked, 0);
}

}  // namespace
}  // namespace nodeveil::test
