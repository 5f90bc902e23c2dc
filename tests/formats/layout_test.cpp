#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

TEST(Layout, AReleaseAsksWhateverTheValuesAre) {
  for (const char* rows : {"1,2\n2,3\n", "ann,2\n2,3\n", "boss,clerk\na,b\n", "a;b\nb;c\n"})
    expect_error(rows, "--header");
  for (const char* rows : {"1 2 1\n2 3 1\n", "1300000000 1 2\n", "1 2\n2 3 0.5\n"})
    expect_error(rows, "--columns");
  for (const char* rows : {"1 2\n2 3\n", "ann bo\n2 3\n", "ann\tbo\nbo\tcy\n"})
    EXPECT_EQ(read(rows).edges(), 2U);
}

TEST(Layout, AGuessedReadingCannotBeReleased) {
  for (const char* rows : {"1,2\n", "1 2 3\n", "2 1\n2\n1\n", "left right\n1 2\n"}) {
    expect_input_error([&] { estimate(read(rows, {.nodes = 4, .guess = true}), {.epsilon = 1}); },
                       "guessed");
  }
}

TEST(Layout, AnUnknownFirstRowIsGuessedOrTold) {
  EXPECT_EQ(counts(guess("boss,clerk\na,b\n")), (Counts{2, 1, 1}));
  EXPECT_EQ(counts(guess("a,b\nb,c\n")), (Counts{3, 2, 2}));
  EXPECT_EQ(counts(guess("0,1\n1, 2\n2 ,3\n,\n")), (Counts{4, 3, 2}));
  EXPECT_EQ(counts(guess("a,b,1\nc,d,2\n")), (Counts{4, 2, 1}));
  EXPECT_EQ(counts(guess("u v w\n1 2 0.5\n")), (Counts{2, 1, 1}));
  EXPECT_EQ(counts(guess(",0,1\n0,a,b\n1,b,c\n")), (Counts{3, 2, 2}));
  EXPECT_EQ(counts(read("from,to\na,b\n", {.header = false})), (Counts{4, 2, 1}));
  EXPECT_EQ(counts(read("a,b\nb,c\n", {.header = true})), (Counts{2, 1, 1}));
  expect_error("Staff list\nfrom to\na b\n", "--skip 1", {.guess = true});
  expect_error("Staff,list\nfrom,to\na,b\n", "--skip 1");
  EXPECT_EQ(counts(read("Staff list\nfrom to\na b\n", {.skip = 1})), (Counts{2, 1, 1}));
}

TEST(Layout, AFirstRowWithNoFieldsIsAnError) {
  expect_error(" \"open\n1 2 3\n", "--quote none", {.guess = true});
}

TEST(Layout, NoTitleHidesAKonectBanner) {
  expect_error("% bip unweighted\nStaff\n1 1\n", "g.txt:2: expected two node ids");
  EXPECT_EQ(counts(read("Staff\n% bip unweighted\n1 1\n")), (Counts{2, 1, 1}));
}

TEST(Layout, ColumnsComeByNumberOrByName) {
  const std::string log = "When,Boss,Clerk\n5,a,b\n6,b,c\n";
  EXPECT_EQ(counts(read(log, {.columns = {"clerk", "Boss"}})), (Counts{3, 2, 2}));
  EXPECT_EQ(counts(read(log, {.header = true, .columns = {"2", "3"}})), (Counts{3, 2, 2}));
  expect_error(log, "no column 'chief'", {.columns = {"chief", "clerk"}});
  expect_error(log, "one column twice", {.columns = {"2", "boss"}});
  expect_error(log, "from 1", {.columns = {"0", "1"}});
  expect_error("p edge 2 0\n", "takes no --columns", {.columns = {"1", "2"}});
}

TEST(Layout, UnlikelyFirstColumnsStopAGuess) {
  std::string ticks;
  std::string indexed;
  for (int row = 0; row < 30; ++row) {
    const std::string ends =
        " " + std::to_string(row % 7) + " " + std::to_string(row * row % 9) + "\n";
    ticks += std::to_string(140 + row / 3 * 20) + ends;
    indexed += std::to_string(row) + ends;
  }
  for (const std::string& rows :
       std::vector<std::string>{ticks, indexed, "1385982020 4 6\n1385982040 5 7\n",
                                "2020-01-31 09:00,a,b\n2020-01-31 09:05,c,d\n", "time,i,j\n1,1,2\n",
                                "0.5 1 2\n0.7 3 4\n", "1 2 3 4\n2 3\n3 4 5\n"}) {
    expect_error(rows, "unlikely to be the ends", {.guess = true});
  }
  EXPECT_EQ(guess("1 2 1385982020\n2 3 1385982040\n3 1 1385982060\n").edges(), 3U);
}

TEST(Layout, AnAdjacencyMatrixIsRefusedByName) {
  for (const char* rows :
       {"0,1,0\n1,0,1\n0,1,0\n", ",a,b\na,0,2\nb,3,0\n", "a,b,c\n0,1,1\n0,0,1\n0,0,0\n",
        ";x;y;z\nx;;0,5;\ny;0,5;;\nz;;;\n",
        "0.0e+00 2.5e+00 0.0e+00\n1.0e+00 0.0e+00 0.0e+00\n0.0e+00 4.0e+00 0.0e+00\n"}) {
    expect_error(rows, "looks like an adjacency matrix", {.guess = true});
    expect_error(rows, "adjacency matrix is not read");
  }
}

TEST(Layout, TheReportedFormReadsRowsOfQuotesAlike) {
  for (const auto& [row, nodes] : {std::pair{R"("" "")", 3U},
                                   {"\t\t\"\" \" \"", 3U},
                                   {R"("" """")", 4U},
                                   {"\t\t\t\"\" \"\"\"\"", 3U}}) {
    const std::string text = "a b\n" + std::string(row) + "\nb c\n";
    const Graph graph = guess(text);
    EXPECT_EQ(graph.nodes(), nodes) << row;
    EXPECT_EQ(counts(read(text, graph.source().pinned())), counts(graph)) << row;
  }
}

}  // namespace
}  // namespace nodeveil::test
