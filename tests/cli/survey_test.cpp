// Networks and their groups as surveys and logs keep them, through the tool.

#include <filesystem>
#include <map>
#include <sstream>

#include "cli/tool.hpp"
#include "report/words.hpp"

namespace nodeveil::test {
namespace {

class Survey : public Tool {
 protected:
  void write(const std::string& name, const std::string& bytes) {
    std::ignore = scratch.write(name, bytes);
  }

  /// The total, and then each cell that has an edge, with next to no noise.
  std::string table(const std::string& arguments) {
    if (run("estimate --epsilon 1e7 --cap 20 --json --quiet " + arguments) != 0) return err;
    const auto release = nlohmann::json::parse(out);
    std::string text = release["edges"].dump();
    for (const auto& cell : release.value("cells", nlohmann::json::array())) {
      if (cell["edges"] != 0)
        text += " " + cell["from"].get<std::string>() + "/" + cell["to"].get<std::string>() + "=" +
                cell["edges"].dump();
    }
    return text;
  }

  /// Of the command that a report ends with.
  std::string table_by(const nlohmann::json& report) {
    std::string command = report.at("command");
    command.erase(command.find(" --epsilon 1"), std::string(" --epsilon 1").size());
    return table(command.substr(std::string("nodeveil estimate ").size()));
  }

  /// By `inspect`'s command, by `convert`'s, and with no warning.
  void expect_table(const std::string& arguments, const std::string& expected) {
    const nlohmann::json found = json("inspect " + arguments);
    EXPECT_EQ(found["warnings"].dump(), "[]") << arguments;
    EXPECT_EQ(table_by(found), expected) << arguments;
    const std::string roster = found.contains("groups") ? " --groups-out roster.out" : "";
    EXPECT_EQ(table_by(json("convert -o edges.out " + arguments + roster)), expected) << arguments;
  }

  void expect_warning(const std::string& arguments, const std::string& advice) {
    const std::string warnings = json("inspect " + arguments)["warnings"].dump();
    EXPECT_NE(warnings.find(advice), std::string::npos) << arguments << warnings;
  }

  std::string square = scratch.write("g.csv", "from,to\n1,2\n2,3\n3,4\n1,3\n");
};

TEST_F(Survey, EveryRowOfTheManifestGetsWhatItNeeds) {
  std::filesystem::copy(TEST_DATA_DIR "/surveys", scratch.path(""));
  const auto rows = table_rows(scratch.path("MANIFEST.tsv"));
  ASSERT_FALSE(rows.empty());
  for (const auto& row : rows) {
    std::string arguments = row.at(0);
    std::istringstream words(row.at(1));
    for (std::string word; words >> word;) arguments += " " + shell_word(word);
    const std::string expected = row.at(2) + (row.at(3).empty() ? "" : " " + row.at(3));
    if (row.at(4).find("warn") != std::string::npos) {
      EXPECT_FALSE(json("inspect " + arguments)["warnings"].empty()) << arguments;
      continue;
    }
    // A public roster's groups are in the order of their text.
    const std::string in_order =
        expected == "4 9/9=1 9/10=2 10/10=1" ? "4 10/10=1 10/9=2 9/9=1" : expected;
    EXPECT_EQ(table(arguments), in_order) << arguments;
    expect_table(arguments, in_order);
  }
}

TEST_F(Survey, InspectShowsTheGroups) {
  write("r.csv", "Id,Label,Team\n1,Ann,x\n2,Bo,x\n3,Cy,y\n");
  const nlohmann::json found = json("inspect g.csv --groups r.csv --drop-ungrouped");
  EXPECT_EQ(found["groups"].dump(), R"([{"name":"x","size":2},{"name":"y","size":1}])");
  EXPECT_EQ(found["group_columns"].dump(), R"(["Id","Team"])");
  EXPECT_EQ(found["ungrouped"], 1);
  EXPECT_EQ(found["edges"], 3);
  expect_warning("g.csv --groups r.csv", "--drop-ungrouped");
  ASSERT_EQ(run("inspect g.csv --groups r.csv"), 0);
  EXPECT_NE(out.find("x (2), y (1)"), std::string::npos) << out;
}

TEST_F(Survey, PeoplesNamesAreNeverTakenForGroupsUnasked) {
  write("r.csv", "Id,Label,Age\n1,Ann,30\n2,Bo,30\n3,Cy,40\n4,Di,40\n");
  expect_refusal("estimate g.csv --epsilon 1 --groups r.csv", "--group-columns");
  EXPECT_EQ(err.find("Ann"), std::string::npos);
  expect_warning("g.csv --groups r.csv --group-columns Id,Label", "one member");
}

TEST_F(Survey, WarnsOfNamesThatNearlyMatchAndOfFewMatchingIds) {
  for (const std::string twins : {"Ward\n2,ward", "7\n2,7.0", "caf\xC3\xA9\n2,cafe\xCC\x81"}) {
    write("r.csv", "id,group\n3,z\n4,z\n1," + twins + "\n");
    expect_warning("g.csv --groups r.csv", "differ only");
  }
  write("r.csv", "id,group\n01,x\n02,x\n03,x\n4,x\n");
  expect_warning("g.csv --groups r.csv --secret-groups x", "only 1 of");
}

TEST_F(Survey, ReadsRostersAsRAndOthersWriteThem) {
  const std::string cells = "4 x/x=1 x/y=2 y/y=1";
  for (const auto& [roster, options] : std::vector<std::pair<std::string, std::string>>{
           {"\"id\" \"team\"\n\"a\" 1 \"x\"\n\"b\" 2 \"x\"\n\"c\" 3 \"y\"\n\"d\" 4 \"y\"\n", ""},
           {"id\twing\n7\t1\tx\n8\t2\tx\n9\t3\ty\n10\t4\ty\n",
            "--group-columns id,wing --secret-groups 'x, y'"},
           {"\"wing\"\n\"1\" \"x\"\n\"2\" \"x\"\n\"3\" \"y\"\n\"4\" \"y\"\n", ""},
           {"# made in May\n# age wing person\n5 x 1\n5 x 2\n6 y 3\n7 y 4\n",
            "--group-columns person,wing --secret-groups x,y"},
           {"1::x\n2::x\n3::y\n4::y\n", "--group-separator ::"},
           {"id,team\n1,x\n2,x\n3,y\n4,y\n5,\n", "--drop-ungrouped"}}) {
    write("r.txt", roster);
    expect_table("g.csv --groups r.txt " + options, cells);
  }
  // The first row has moved the columns, so no other may go without its name.
  write("r.txt", "\"id\" \"wing\" \"age\"\n\"a\" 1 \"x\" 3\n2 \"x\" 4\n");
  expect_refusal(
      "estimate g.csv --epsilon 1 --groups r.txt --group-columns id,wing --secret-groups x",
      "width");
}

TEST_F(Survey, OneSecretRowNeverMovesTheOthersColumns) {
  const std::string release = "g.csv --groups r.txt --secret-groups x,y --group-columns id,team";
  const std::string others = "1,x,\n2,x,\n3,y,\n4,y,\n";
  for (const std::string first : {"", "9,x,\n", "\"9\",x,\n", "9,x\n"}) {
    write("r.txt", std::string("\"id\",\"team\"\n").append(first).append(others));
    EXPECT_EQ(table(release), "4 x/x=1 x/y=2 y/y=1") << first;
  }
  write("r.txt", "\"id\",\"team\"\n9,x,left\n" + others);
  expect_refusal("estimate --epsilon 1 " + release, "width");
}

TEST_F(Survey, ARostersRowIsNeverWiderThanItsHeaderInSilence) {
  for (const std::string roster : {"id,team\n1,1,x\n2,2,x\n3,3,y\n4,4,y\n",
                                   "id team\n1 x\n2 x\n3 north wing\n4 north side\n"}) {
    write("r.txt", roster);
    expect_refusal("estimate g.csv --epsilon 1 --groups r.txt", "width");
    expect_refusal("estimate g.csv --epsilon 1 --groups r.txt --group-columns id,team", "width");
  }
}

TEST_F(Survey, AnIdComesBeforeANameAndACodeMayBeNoGroup) {
  write("r.csv", "name,id,team\nAnn,1,x\nBo,2,x\nCy,3,y\nDi,4,NA\n");
  expect_warning("g.csv --groups r.csv", "--drop-ungrouped --missing NA");
  EXPECT_EQ(table("g.csv --groups r.csv --drop-ungrouped --missing NA"), "3 x/x=1 x/y=2");
}

TEST_F(Survey, ALoneNameInATabbedSurveyIsNoEdge) {
  const std::string rows = "ann lee\tbob\tcy\nbob\t\tcy\ndi fox\n";
  write("s.txt", "id\tf1\tf2\n" + rows);
  expect_table("s.txt --columns id,f1,f2", "3");
  write("s.txt", rows);
  expect_refusal("estimate s.txt --epsilon 1 --columns 1,2,3 --header no", "--separator tab");
  expect_table("s.txt --columns 1,2,3 --header no --separator tab", "3");
  write("s.txt", "a b c\nd e\tf\n");
  expect_table("s.txt --columns 1,2,3 --header no", "3");
}

TEST_F(Survey, WarnsOfRaggedRowsCodedTiesAndHiddenColons) {
  write("s.csv", "from,to\na,b,c\nb,c\n");
  expect_warning("s.csv", "more fields than the header");
  write("s.csv", "from,to,tie\na,b,1\na,c,0\nb,c,-9\nb,d,99999\n");
  expect_warning("s.csv --nonzero tie", "--missing=-9 --missing 99999");
  write("s.txt", "1::2::2020-01-01 10:00\n2::3::2020-01-02 11:00\n");
  expect_warning("s.txt", "--separator ::");
}

TEST_F(Survey, ReadsAttributesWithTheirDefaults) {
  write("g.graphml", R"(<graphml><key id="e" for="edge" attr.name="ward"><default>z</default></key>
      <key id="k" for="node" attr.name="ward"><default>x</default></key><graph>
      <edge source="a" target="c"><data key="e">q</data></edge><node id="a"/><node id="b"/>
      <node id="c"><data key="k">
        y &amp; z </data></node><edge source="a" target="b"/></graph></graphml>)");
  write("g.gexf", R"(<gexf><graph><attributes class="node"><attribute id="0" title="ward">
      <default>x</default></attribute></attributes><nodes><node id="a" label="1"/><node id="b" label="2"/>
      <node id="c" label="3"><attvalues><attvalue for="0" value="y &amp; z"/></attvalues></node></nodes>
      <edges><edge source="a" target="b"/><edge source="a" target="c"/></edges></graph></gexf>)");
  write("g.gml", R"(graph [ node [ ward "x" id 0 ] node [ id 1 ward "x" graphics [ ward "q" ] ]
      node [ id 2 ward "y &#38; z" ] edge [ source 0 target 1 ward "q" ] edge [ source 0 target 2 ] ])");
  for (const std::string file : {"g.graphml", "g.gexf", "g.gml"}) {
    expect_table(file + " --group-attribute ward", "2 x/x=1 x/y & z=1");
    expect_refusal("inspect --group-attribute wing " + file, "'ward'");
  }
  expect_refusal("inspect g.csv --group-attribute ward", "GML");
  expect_refusal("inspect g.gml --id-attribute ward", "two nodes have the same");
}

TEST_F(Survey, LabelsServeAsIds) {
  write("r.csv", "id,team\nAnn A,x\nBo,x\nCy,y\n");
  write("g.net", "*Vertices 3\n1 \"Cy\" 0.1\n2 \"Ann A\"\n3 Bo\n*Edges\n2 3\n");
  write("g.tgf", "1 Cy\n2 Ann A\n3 Bo\n#\n2 3\n");
  for (const std::string file : {"g.net", "g.tgf"}) {
    expect_warning(file + " --groups r.csv", "--id-attribute label");
    expect_table(file + " --groups r.csv --id-attribute label", "1 x/x=1");
  }
}

TEST_F(Survey, GroupsInTheRowsAreSecretUnlessStatedAndMustAgree) {
  write("c.csv", "a,b,role_a,role_b\n1,2,x,x\n2,3,x,y\n");
  const std::string contacts = "c.csv --columns a,b --end-groups role_a,role_b";
  expect_refusal("estimate --epsilon 1 " + contacts, "--secret-groups");
  expect_refusal("estimate --epsilon 1 --nodes 3 " + contacts, "--secret-groups");
  expect_warning(contacts, "--secret-groups");
  expect_refusal("inspect --groups c.csv " + contacts, "exclude --groups");
  expect_refusal("convert -o e.csv --groups-out r.csv " + contacts, "--secret-groups");
  expect_table(contacts + " --nodes file", "2 x/x=1 x/y=1");
  for (const std::string other : {"y", ""}) {
    write("c.csv", "a,b,role_a,role_b\n1,2,x,x\n2,3," + other + ",y\n");
    expect_refusal("estimate --epsilon 1 --secret-groups x,y " + contacts, "c.csv:3: ");
  }
}

TEST_F(Survey, WarnsOfEachLayoutAndNamesAnOptionThatReadsIt) {
  struct Case {
    std::string rows, given, advice, edges;
  };
  for (const Case& one : std::vector<Case>{
           {"who,pal_1,pal_2\na,b,c\nb,c\nc\nd,,a\n", " --columns who,pal_1,pal_2", "", "4"},
           {"who,best,next\nann,bo,cy\nbo,cy,ann\ncy,ann,di\ndi,bo,ann\n", "",
            "--columns who,best,next", "6"},
           {"from,to\na,b;c\nb,c\nc,a;d\n", "", "--list-separator ';'", "4"},
           {"from,to\na,\"['b', 'c']\"\nb,[]\n", "", R"(--list-separator ''\'',[]')", "2"},
           {"from,to,advice\na,b,TRUE\na,c,FALSE\nb,c,FALSE\n", "", "--nonzero advice", "1"},
           {"ego,alter\n1,2\n1,-1\n2,999\n3,1\n", "", "--missing=-1 --missing 999", "2"},
           {"a -> b\nb -> c\nc -> a\n", "", "--separator='->'", "3"}}) {
    write("s.csv", one.rows);
    if (!one.advice.empty()) {
      const nlohmann::json warnings = json("inspect s.csv" + one.given)["warnings"];
      EXPECT_TRUE(std::ranges::any_of(
          warnings, [&](const std::string& text) { return text.ends_with(one.advice); }))
          << one.rows << warnings;
    }
    const std::string header = one.rows[0] == 'a' ? " --header no " : " ";
    expect_table("s.csv" + one.given + header + one.advice, one.edges);
  }
}

TEST_F(Survey, ReadsALongSeparator) {
  write("m.dat", "1::2::5\n2::\"a::b\"::4\n");
  expect_refusal("inspect m.dat", "--separator ::");
  const std::string ratings = "m.dat --separator :: --columns 1,2 --header no";
  expect_table(ratings, "2");
  EXPECT_EQ(json("inspect " + ratings)["first_edges"][1][1], "a::b");
  expect_refusal("inspect m.dat --separator coma", "comma|");
}

TEST_F(Survey, ATieIsANumberOrATruth) {
  write("s.csv", "from,to,tie\na,b,2\na,c,NA\nb,c,0.0\nc,d,\n");
  expect_refusal("inspect s.csv --nonzero tie", "--missing");
  expect_table("s.csv --nonzero tie --missing NA", "1");
  expect_refusal("inspect s.csv --nonzero to", "two jobs");
  expect_refusal("inspect s.csv --nonzero tie --strict", "--nonzero");
}

}  // namespace
}  // namespace nodeveil::test
