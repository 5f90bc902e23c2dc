// Each damaged or doubtful file gets an error that names its cause.

#include "formats/parse/group_table.hpp"
#include "nodeveil/groups.hpp"
#include "support/reading.hpp"
#include "trusted/read/roster.hpp"

namespace nodeveil::test {
namespace {

using namespace std::string_literals;

TEST(Refusals, NameWhatIsWrongInEachFormat) {
  const std::string array = "%%MatrixMarket matrix array real general\n";
  for (const auto& [name, text, cause] : std::vector<std::array<std::string, 3>>{
           {"g.col", "e 1 2\n", "p edge NODES EDGES"},
           {"g.gml", "graph [ node [ id \"a ] ]\n", "never closes"},
           {"g.gml", "graph [ node [ id 1 ] ]\ngraph [ ]\n", "a second graph"},
           {"g", "graph [\na b\nc ]\n", "--format"},
           {"g.mtx", array + "2 3\n", "not square"},
           // The blank after the last entry is gone once the comments have been read.
           {"g.mtx", array + "2 2\n0 \n" + std::string(5000, '%') + "\n", "truncated"},
           {"g.mtx", array + "1 1\n0\n0\n", "more entries"},
           {"g.mtx", "%%MatrixMarket vector coordinate real\n2 1\n", "a Matrix Market vector"},
           {"g.graph", "2 1 10\nx 2\n1 1\n", "size or weight"},
           {"g", "*Vertices 2\n1 2\n", "no section of edges"},
           {"g.net", "*Network n\n*Edges\n1 2\n", "expected *Vertices before"},
           {"g.net", "*Vertices 1\n*Matrix\n0 1\n", "more cells"},
           {"g.sif", "New York\n", "a relation and its targets"},
           {"g.lgl", "# a b\n", "one id after #"},
           {"g.lgl", "a\n", "a space and an id"},
           {"g.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"},
           {"g.txt", "a b\nc,d e\n", "another separator"},
           {"g.txt", "a b\n#c,d\n", "a comment or a row"},
           {"g.txt", "a\tb\nc\t\n", "--header no"},
           {"g.csv", "from,to\n\"a\"b,c\n", "must close at its end"},
           {"g", "PK\x03\x04\0"s, "a zip archive"},
           {"g", "MATLAB 5.0\0"s, "MATLAB"},
           {"g", "RDX3\n\0"s, "write.csv"},
           {"g", "\x80\x04\x95\0"s, "pickle"},
           // A frame that asks for a window of 2 GiB.
           {"g", "\x28\xB5\x2F\xFD\0\xA8\x01\0\0"s, "limit of 1 GiB"}}) {
    expect_error(text, cause, {}, name);
  }
  expect_error("a,b\nLee, A;Kim\n", "another separator", {.header = false});
  expect_error("to 1 from\na b c\n", "--header", {.columns = {"1", "2"}});
}

TEST(Refusals, NameOptionsThatCannotGoTogether) {
  expect_error("", "needs a header", {.header = false, .columns = {"a", "b"}});
  expect_error("", "both public and secret", ReadOptions{.nodes = 3}.set_secret_nodes(true));
  expect_error("", "are for edge lists", {.format = "gml", .separator = "comma"});
}

TEST(Refusals, AnExcerptNeverCutsALetter) {
  const std::string name = std::string(39, 'x') + "é";
  expect_error("a,b\n", name, {.columns = {name + "tail", "b"}}, "g.csv");
}

TEST(RareLayouts, AreRead) {
  EXPECT_EQ(counts(read("p ocr 2 3 2\n1 3\n2 3\n", {}, "g.dimacs")), (Counts{5, 2, 2}));
  EXPECT_EQ(counts(read("from,to\n\"\",\"\"\na,b\n", {}, "g.csv")), (Counts{2, 1, 1}));
  EXPECT_EQ(counts(read("# a note\nfrom\tto\n#a\tb\n", {}, "g.tsv")), (Counts{2, 1, 1}));
  // Unmarked UTF-16 of "Ян 1", whose first two letters have no zero half.
  EXPECT_EQ(counts(read("\x2F\x04\x3D\x04 \0"
                        "1\0\n\0"s)),
            (Counts{2, 1, 1}));
  EXPECT_EQ(counts(read("\x04\x2F\x04\x3D\0 \0"
                        "1\0\n"s)),
            (Counts{2, 1, 1}));
  // A row that spells a header is one wherever it stands, unless a guess may keep it.
  std::string repeated;
  for (int row = 0; row < 5000; ++row) repeated += "a b\n";
  repeated += "from to\nb c\n";
  EXPECT_EQ(read(repeated).edges(), 2U);
  EXPECT_EQ(guess(repeated).edges(), 3U);
  EXPECT_TRUE(guess(repeated).source().guessed);
}

TEST(Groups, TakeColumnsByNameAndARepeatedMember) {
  const Scratch folder;
  const std::string path = folder.write("roles.csv", "age,who,job\n30,a,x\n40,b,x\n50,c,y\n");
  const Groups groups = Groups::read(path, {.columns = {"who", "3"}});
  EXPECT_EQ(Roster::of(groups).sizes, (std::vector<std::uint64_t>{2, 1}));
  expect_input_error([&] { Groups::read(path, {.columns = {"who", "role"}}); }, "no column");
  expect_input_error(
      [&] {
        estimate(read("a b\n", {.nodes = 4}), EstimateOptions{.epsilon = 1}.set_groups(groups));
      },
      "lists 3 nodes");
  const std::vector<Member> twice{{"a", "x"}, {"a", "x"}};
  EXPECT_EQ(Roster::of(Groups::from_members(twice)).sizes, std::vector<std::uint64_t>{1});
}

TEST(OpenQuotes, InAttributesBetweenSpacesAreText) {
  EXPECT_EQ(counts(read("1 2 {'t': 'he said \"hi there'}\n2 3 {}\n")), (Counts{3, 2, 2}));
  try {
    read("a b\nc \"d\n");
    ADD_FAILURE();
  } catch (const InputError& error) {
    EXPECT_TRUE(with_flags(error).ends_with("--quote none if quotes are part of the text"));
  }
}

TEST(OpenQuotes, InACommentAboveASureHeaderAreText) {
  const std::string comment = "# Survey, \"wave 2\n# more\n";
  const std::string known = comment + "source,target\na,b\n\"b\",c\n";
  const std::string unknown = comment + "p,q\na,b\nb,c\n";
  for (const Graph& graph :
       {read(known), guess(known), read(known, read(known).source().pinned()),
        read(unknown, {.header = true}), read(unknown, {.columns = {"p", "q"}})})
    EXPECT_EQ(counts(graph), (Counts{3, 2, 2}));
  expect_error(known, "leaves a quote open", {.header = false, .separator = "comma"});
  expect_error("source,target\n" + comment + "a,b\n", "leaves a quote open");
  for (const char* separator : {"tab", "blanks"})
    expect_error("1\t2\n#\t\t\"\n3\t4\n", "leaves a quote open", {.separator = separator});

  const Scratch folder;
  const std::string path = folder.write("r.csv", comment + "id,group\na,x\nb,x\n");
  for (const Groups& groups : {Groups::read(path), Groups::read(path, {.header = true}, {"x"})})
    EXPECT_EQ(Roster::of(groups).sizes, std::vector<std::uint64_t>{2});
  expect_input_error([&] { Groups::read(path, {.separator = "comma"}, {"x"}); },
                     "leaves a quote open");
}

TEST(Groups, KeepOnlyDistinctRows) {
  std::string text = "id,group\n";
  for (int round = 0; round < 1000; ++round) text += "a,x\n7,1\nb,x\na,y\n 7 ,\"1\"\n";
  EXPECT_EQ(read_group_table(Scratch().write("r.csv", text), {}, false).members.size(), 4U);
}

}  // namespace
}  // namespace nodeveil::test
