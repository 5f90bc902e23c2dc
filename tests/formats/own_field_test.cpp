// In the forgiving reader, records are split first, and an id depends on its own field alone.

#include "support/file_forms.hpp"
#include "support/reading.hpp"
#include "trusted/read/roster.hpp"

namespace nodeveil::test {
namespace {

using namespace std::string_literals;

std::vector<std::uint64_t> sizes_of(const std::string& text, const std::vector<std::string>& secret,
                                    const ReadOptions& options = {}) {
  return Roster::of(Groups::read(Scratch().write("r.csv", text), options, secret)).sizes;
}

TEST(OwnField, AByteThatIsNotUtf8ChangesNoOtherId) {
  const Graph mixed = read("Zo\xC3\xAB a\nz\xE9 q\nZo\xEB b\n");
  EXPECT_TRUE(edges_read(mixed).contains({"Zoë", "a"}));
  EXPECT_TRUE(edges_read(mixed).contains({"zé", "q"}));
  EXPECT_EQ(counts(mixed), (Counts{5, 3, 2}));
  EXPECT_EQ(mixed.source().encoding, "utf-8");
  EXPECT_EQ(read("z\xE9 q\n").source().encoding, "windows-1252");
  EXPECT_TRUE(edges_read(read("\xC3\xA9 q", ReadOptions().set_encoding("windows-1252")))
                  .contains({"Ã©", "q"}));
  EXPECT_EQ(sizes_of("id,group\n1,\xC3\xA9\n2,\xC3\xA9\n3,z\xE9", {"é"}).at(0), 2U);
}

TEST(OwnField, NoBlockEndsInsideALetter) {
  std::string text;
  for (int row = 0; row < 3000; ++row) text += "€ " + std::to_string(row) + "\n";
  EXPECT_EQ(counts(read(text)), (Counts{3001, 3000, 3000}));
}

TEST(OwnField, AByteOrderMarkMakesNoSecondNode) {
  const std::string mark = "\xEF\xBB\xBF";
  const std::string marked = "p q\n" + mark + "z a\nb " + mark + "z\n";
  for (const char* name : {"g.txt", "g.ncol", "g.adjlist"})
    EXPECT_EQ(counts(read(marked, {}, name)), (Counts{5, 3, 2}));
  const std::string part = mark + "\"from\",\"to\"\na,b\n";
  EXPECT_EQ(counts(read(part + part, {}, "g.csv")), (Counts{2, 1, 1}));
  expect_error("p q\n" + mark + " a b\n", "stands alone", {}, "g.adjlist");
  expect_error("p " + mark + "\n", "nothing but", {}, "g.adjlist");
}

TEST(OwnField, ANoteOverSeveralLinesNeverBecomesEdges) {
  EXPECT_EQ(counts(read("source,note,target\n#t,\"x\n1,,2\n3,,4\",b\n")), (Counts{2, 1, 1}));
  EXPECT_EQ(counts(read("from,to,p,q\nt,b,{',\"}\n1,2\n3,4\"\n")), (Counts{2, 1, 1}));
  EXPECT_EQ(counts(read("who,whom,note\na,b,\"x\nfrom,to\n\"\n",
                        {.header = true, .columns = {"1", "2"}})),
            (Counts{2, 1, 1}));
  expect_error("from,to,note\n# t,b,\"x\n1,2,\n3,4,\"\n", "leaves a quote open");
  expect_error("a b \"x\n1 2\n3 4\"\n", "--quote none", {.columns = {"1", "2"}});
  EXPECT_EQ(read("# by Lee, \"A long\n# title\"\nfrom,to\na,b\n", {}, "g.csv").edges(), 1U);
}

TEST(OwnField, AFirstEdgeIsNoHeader) {
  expect_error("% sym weighted\nuser1 user2 1\na b 1\n", "--header");
  expect_error("# source,target\nuser1,user2\na,b\n", "--header");
  EXPECT_EQ(read("% sym weighted\na b 1\nuser1 user2 1\n").edges(), 2U);
  EXPECT_EQ(read(",friend\nz,c\na,b\n", {.header = true}, "g.csv").edges(), 2U);
  expect_error("person,\nz,c\na,b\n", "a title or the header", {.header = true}, "g.csv");
  EXPECT_EQ(read("Staff list,\nwho,whom\na,b\n", {.header = true}, "g.csv").edges(), 1U);
}

TEST(OwnField, ASecretRosterHasAHeaderOnlyIfTold) {
  EXPECT_EQ(sizes_of("user,team\na,team\n", {"team"}).at(0), 2U);
  EXPECT_EQ(sizes_of("user,team\na,team\n", {"team"}, {.header = true}).at(0), 1U);
  EXPECT_EQ(sizes_of(",team\na,x\nb,x\n", {"x"}, {.header = true}).at(0), 2U);
}

TEST(OwnField, NoTwoNodesOfATwoSidedTableShareAName) {
  const Graph graph = read("from,to\n1,2\nright 2,4\n", ReadOptions().set_two_sided(true));
  EXPECT_TRUE(edges_read(graph).contains({"1", "right 2"}));
  EXPECT_TRUE(edges_read(graph).contains({"left right 2", "right 4"}));
}

TEST(OwnField, ARosterTakesTheOptionsThatItsErrorsAdvise) {
  const std::string quotes = "id,group\n\"a,x\nb,x\n";
  expect_input_error([&] { sizes_of(quotes, {"x"}); }, "--group-quote none");
  EXPECT_EQ(sizes_of(quotes, {"x"}, ReadOptions().set_quote("none")).at(0), 2U);
  EXPECT_EQ(sizes_of("id,group\n# a,x\nb,x\n", {"x"}, ReadOptions().set_comment("none")).at(0), 2U);
  expect_input_error([] { sizes_of("id,group\na,x\n\0"s, {"x"}); }, "--group-encoding");
}

TEST(Limits, ALongTokenOrRowIsRefusedByName) {
  const ReadOptions guessing{.guess = true};
  const std::string token((std::size_t{16} << 20) + 1, 'x');
  std::string words = token;
  words[1000] = ' ';
  for (const std::string& text :
       {token + " b\n", "a b\nc " + token + "\n", "from,to\na," + words + "\n",
        "from,to,note\na,b,\"" + words + "\"\n", "graph [ node [ id 1 label \"" + words + "\" ] ]",
        "<graphml><graph><node id='" + words + "'/></graph></graphml>"}) {
    expect_error(text, "limit of 16 MiB", guessing);
  }
  EXPECT_EQ(guess(token.substr(1) + " b\n").edges(), 1U);
  const std::string commas(std::size_t{40} << 20, ',');
  for (const std::string& start : {""s, "from,to\n"s, "from,to\n" + std::string(20, '\n') + "a,b"})
    expect_error(gzipped(start + commas), "limit of 100000", guessing);
  expect_input_error([&] { sizes_of(gzipped(commas), {}, guessing); }, "limit of 100000");
}

}  // namespace
}  // namespace nodeveil::test
