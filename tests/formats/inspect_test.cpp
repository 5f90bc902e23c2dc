#include <filesystem>

#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

Inspection inspected(const std::string& text, const std::string& name,
                     const ReadOptions& options = {}) {
  return inspect(Scratch().write(name, text), options);
}

std::string warnings_of(const Inspection& found) {
  std::string all;
  for (const std::string& warning : found.warnings) all += warning + "\n";
  return all;
}

TEST(Inspect, ShowsWhatItRead) {
  const Inspection found =
      inspected("# a note\nsource,target,weight\nann,bo,1\ncy,bo,2\n", "g.csv");
  EXPECT_EQ(found.column_names, (std::vector<std::string>{"source", "target", "weight"}));
  EXPECT_EQ(found.first_edges.at(1), (std::array<std::string, 2>{"cy", "bo"}));
  EXPECT_EQ(found.busiest_nodes.at(0).name, "bo");
  EXPECT_EQ(found.comment_lines, 1U);
  EXPECT_EQ(warnings_of(found), "");
}

TEST(Inspect, EachWarningNamesTheOptionThatMendsIt) {
  struct Case {
    std::string text, name, option;
    ReadOptions mended;
    std::uint64_t nodes, edges;
  };
  std::string relation;
  for (int row = 0; row < 9; ++row)
    relation += "u" + std::to_string(row) + " knows v" + std::to_string(row) + "\n";
  for (const Case& one : std::vector<Case>{
           {"from,to\n1,2.0\n2,3.0\n", "g.csv", "--numeric-ids",
            ReadOptions().set_numeric_ids(true), 3, 2},
           {"1e+05 7\n100000 8\n", "g.txt", "--numeric-ids", ReadOptions().set_numeric_ids(true), 3,
            2},
           {"from,to\na,b\nc,NA\nd,NA\n", "g.csv", "--missing NA", ReadOptions().set_missing("NA"),
            4, 1},
           {"# counts\n4 3\n1 2\n2 3\n1 4\n", "g.txt", "--skip 2", {.skip = 2}, 4, 3},
           {"#x b\nb c\n", "g.txt", "--comment none", ReadOptions().set_comment("none"), 3, 2},
           {relation, "g.txt", "nearly every row", {.columns = {"1", "3"}}, 18, 9},
           {"p,q\na,b\nb,c\n", "g.csv", "--header no", {.header = false}, 5, 3},
           {"0,1\n1,2\n2,3\n", "g.csv", "--header yes", {.header = true}, 3, 2},
           {"userId,movieId\n1,1\n1,2\n2,1\n", "g.csv", "--two-sided",
            ReadOptions{.header = true}.set_two_sided(true), 4, 3}}) {
    EXPECT_NE(warnings_of(inspected(one.text, one.name)).find(one.option), std::string::npos)
        << one.text;
    const Inspection found = inspected(one.text, one.name, one.mended);
    EXPECT_EQ(warnings_of(found), "") << one.text;
    EXPECT_EQ(std::pair(found.graph.nodes(), found.graph.edges()), std::pair(one.nodes, one.edges))
        << one.text;
  }
}

TEST(Read, NumericIdsAreNeverRounded) {
  EXPECT_EQ(read("9007199254740993 9007199254740992.0\n007 +7.00\n-0 0e5\n0.10 1e-1\n",
                 ReadOptions().set_numeric_ids(true))
                .nodes(),
            5U);
}

TEST(Read, ListsOfWordsAndNotesHaveTheirRightCounts) {
  EXPECT_EQ(counts(read("# note\na b c\nb c\nd\n", {}, "g.adjlist")), (Counts{4, 3, 2}));
  EXPECT_EQ(counts(read("d\na pp b c\nnew york\tnear\ta\n", {}, "g.sif")), (Counts{5, 3, 3}));
  EXPECT_EQ(counts(read("# a\nb 1.5\nc\n# d\n", {}, "g.lgl")), (Counts{4, 2, 2}));
  EXPECT_EQ(counts(read("#a b 2\nb c\n", {}, "g.ncol")), (Counts{3, 2, 2}));
  EXPECT_EQ(counts(read("1 2\n2 x\n3\n#\n1 3 a label\n", {}, "g.tgf")), (Counts{3, 1, 1}));
  EXPECT_EQ(counts(read("*Network n\n*Description a\nlong note\n*Vertices 3\n*Edges\n1 2\n", {},
                        "g.net")),
            (Counts{3, 1, 1}));
  expect_error("1 1\n2 {}\n", "multiline", {}, "g.adjlist");
  expect_error("1 2\n2 3\n", "needs a line with #", {}, "g.tgf");
  expect_error("new york boston\n", "weight", {}, "g.ncol");
  expect_error("%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n", "truncated");
}

TEST(Read, OtherKindsAreRefusedByNameWithTheWayToConvertThem) {
  expect_error(std::string("PAR1\x15\0\x15", 7), "Parquet");
  expect_error("/* made by hand */\ndigraph g {\n a -> b\n}\n", "gv2gml");
  expect_error("*Node data\nID\na\n*Tie data\n", "VNA");
  expect_error(" a | b\n---+---\n 1 | 2\n", "psql --csv");
  expect_error("Dhc\n", "graph6", {}, "g.g6");
}

TEST(Inspect, WarnsOfAHeaderThatIsRepeatedInAnotherSpelling) {
  EXPECT_EQ(warnings_of(inspected("source,target\na,b\nsource,target\nb,c\n", "g.csv")), "");
  for (const std::string again : {"Source,Target", "source, target", "source,target,weight"}) {
    const Inspection found = inspected("source,target\na,b\n" + again + "\nb,c\n", "g.csv");
    EXPECT_NE(warnings_of(found).find("header of a joined file"), std::string::npos) << again;
  }
}

TEST(Errors, NameTheKeywordInAProgramAndTheFlagInTheTool) {
  const OptionError error("my `cap` --skip 2.csv: give " + flag("two-sided", "yes") + " or " +
                          flag("columns"));
  EXPECT_STREQ(error.what(), "my `cap` --skip 2.csv: give `two_sided=yes` or `columns`");
  EXPECT_EQ(with_flags(error), "my `cap` --skip 2.csv: give --two-sided yes or --columns");
  EXPECT_EQ(error.options(), (std::vector<std::string>{"two_sided", "columns"}));
  EXPECT_EQ(error.kind(), ErrorKind::option);
}

TEST(Inspect, EveryReportedFileGetsWhatItNeeds) {
  const std::filesystem::path folder = TEST_DATA_DIR "/reports";
  for (const auto& row : table_rows(folder / "MANIFEST.tsv")) {
    ReadOptions options;
    if (row[1] == "--header no") options.header = false;
    if (row[1].starts_with("--columns")) options.columns = {"_start", "_end"};
    try {
      const Inspection found = inspect(folder / row[0], options);
      const bool right =
          found.graph.nodes() == std::stoul(row[2]) && found.graph.edges() == std::stoul(row[3]);
      EXPECT_TRUE(right || (row[4].ends_with("warn") &&
                            found.warnings.size() > (found.graph.source().guessed ? 1U : 0U)))
          << row[0];
    } catch (const InputError& error) {
      EXPECT_NE(row[4], "read") << error.what();
    }
  }
}

}  // namespace
}  // namespace nodeveil::test
