#include <filesystem>
#include <random>

#include "support/file_forms.hpp"
#include "support/reading.hpp"
#include "trusted/read/records.hpp"
#include "trusted/read/roster.hpp"

namespace nodeveil::test {
namespace {

using namespace std::string_literals;

ReadOptions strictly(ReadOptions options = {}) { return options.set_strict(true); }

/// The first two fields of each record below the header, each before a null byte. "!" is a refusal.
std::string by_the_strict_reader(std::string_view text, std::size_t bytes_a_read) {
  const auto source = [&](std::span<char> target) {
    const std::size_t count = text.copy(target.data(), std::min(bytes_a_read, target.size()));
    text.remove_prefix(count);
    return count;
  };
  std::string fields;
  try {
    Records records("", source, {});
    for (auto batch = records.next(); !batch.empty(); batch = records.next()) {
      for (const Records::Pair& pair : batch)
        fields.append(pair.first).append(1, '\0').append(pair.second).append(1, '\0');
    }
  } catch (const InputError&) {
    return "!";
  }
  return fields;
}

/// The same, straight from the grammar of RFC 4180, a byte at a time.
std::string by_the_grammar(const char* at) {
  const auto take_line_end = [&] {
    const int length = *at == '\n' ? 1 : (*at == '\r' && at[1] == '\n' ? 2 : 0);
    at += length;
    return length > 0;
  };
  std::string fields;
  int width = 0;
  while (*at != 0) {
    if (take_line_end()) continue;
    int count = 0;
    do {
      const bool kept = width > 0 && count < 2;
      if (*at == '"') {
        for (++at; *at != '"' || at[1] == '"'; at += *at == '"' ? 2 : 1) {
          if (*at == 0) return "!";
          if (kept) fields += *at;
        }
        ++at;
      } else {
        for (; *at != 0 && *at != ',' && *at != '"' && *at != '\r' && *at != '\n'; ++at) {
          if (kept) fields += *at;
        }
      }
      if (kept) fields += '\0';
      ++count;
    } while (*at == ',' && ++at != nullptr);
    if (*at != 0 && !take_line_end()) return "!";
    if (width == 0) width = count;
    if (count != width || width < 2) return "!";
  }
  return width == 0 ? "!" : fields;
}

/// Compares the two on `start` and each string of up to `more` further bytes. Returns how many
/// were accepted.
// NOLINTNEXTLINE(misc-no-recursion): the depth is at most `more`.
int compare_all(std::string& start, int more, std::size_t bytes_a_read) {
  const std::string expected = by_the_grammar(start.c_str());
  if (by_the_strict_reader(start, bytes_a_read) != expected) {
    ADD_FAILURE() << testing::PrintToString(start);
    return 0;
  }
  int accepted = expected == "!" ? 0 : 1;
  for (const char* letter = "ab,\"\r\n\xE9"; more > 0 && *letter != 0; ++letter) {
    accepted += compare_all(start += *letter, more - 1, bytes_a_read);
    start.pop_back();
  }
  return accepted;
}

TEST(StrictExhaustive, EveryBodyOfUpToEightBytesIsReadAsTheGrammarSays) {
  std::string header = "x,y\n";
  EXPECT_GT(compare_all(header, 8, 100), 10000);
}

TEST(StrictExhaustive, EveryShortFileIsReadAlikeInReadsOfOneByte) {
  std::string nothing;
  EXPECT_GT(compare_all(nothing, 6, 1), 1000);
}

/// As any CSV writer would, and at times with quotes that are not needed.
std::string csv_field(const std::string& text, char separator, std::mt19937& random) {
  if (text.find_first_of("\"\r\n"s + separator) == std::string::npos && random() % 4 > 0)
    return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string any_bytes(std::mt19937& random) {
  const std::array<std::string, 14> pieces{"\"", ",", "\t", "\r", "\n", "\0"s,    "\xEF\xBB\xBF",
                                           " ",  "#", "0",  "7",  "{'", "source", "\n1,x,2\n"};
  std::string bytes;
  do {
    bytes += random() % 2 == 0 ? pieces.at(random() % pieces.size())
                               : std::string(1, static_cast<char>(random()));
  } while (random() % 3 > 0);
  // Some fields go on past a whole read.
  return random() % 50 == 0 ? bytes + std::string(70000, bytes.back()) : bytes;
}

TEST(Strict, NeighboursAreReadAsNeighboursWhateverTheirIdsAndNotes) {
  const Scratch scratch;
  std::mt19937 random(1);
  for (int trial = 0; trial < 400; ++trial) {
    const char separator = ",\t; "[trial % 4];
    std::vector<std::string> ids(6);
    for (std::string& id : ids) id = any_bytes(random);
    std::vector<std::array<std::string, 3>> rows(12);
    for (auto& row : rows) row = {ids[random() % 6], any_bytes(random), ids[random() % 6]};
    for (const bool without_first_id : {false, true}) {
      std::string text = "source"s + separator + "note" + separator + "target";
      NamedEdges written;
      for (const auto& [from, note, to] : rows) {
        if (without_first_id && (from == ids[0] || to == ids[0])) continue;
        text += random() % 2 == 0 ? "\n" : "\r\n";
        for (const std::string& field : {from, note})
          text += csv_field(field, separator, random) + separator;
        text += csv_field(to, separator, random);
        if (from != to) written.insert({{from, to}, {to, from}});
      }
      const ReadOptions options = strictly({.separator = {separator}, .columns = {"source", "3"}});
      const Graph graph = Graph::read(scratch.write("g", text), options);
      ASSERT_EQ(edges_read(graph), written) << trial;
      static_cast<void>(graph.write_strict(scratch.path("again")));
      ASSERT_EQ(edges_read(Graph::read(scratch.path("again"), strictly())), written) << trial;
    }
  }
}

TEST(Strict, HasNoCommentsTrimmingOrDecoding) {
  const Graph graph =
      read("\xEF\xBB\xBF\n\"a\",b\n#x, y\n\ny,Zo\xEB\r\nZo\xC3\xAB,\na,b", strictly());
  EXPECT_EQ(counts(graph), (Counts{7, 3, 1}));
  EXPECT_EQ(graph.source().options(), "--strict --separator comma --columns 1,2");
  EXPECT_EQ(counts(read("a,b\n", strictly({.nodes = 3}))), (Counts{3, 0, 0}));
  EXPECT_EQ(estimate(read("a,b\n", strictly()), {.epsilon = 1}).nodes, 0U);
}

TEST(Strict, RefusalsNameTheCauseAndTheLine) {
  expect_error("a,b\n\"x\ny\",z\nLee, A,z\n", "g.txt:4: this record does not have", strictly());
  expect_error("a,b\nx,y\n\"open,z\nx,y\n", "g.txt:3: a quoted field never closes", strictly());
  expect_error("a,b\n6'2\",z\n", "g.txt:2: a quote must enclose", strictly());
  expect_error("a,b\rx,y\r", "a CR must be quoted", strictly());
  expect_error("a;b\nx;y\n", "--separator", strictly());
  expect_error("a,a,b\n", "no single one is 'a'", strictly({.columns = {"a", "b"}}));
  expect_error("a,b\n", "one column twice", strictly({.columns = {"1", "a"}}));
  expect_error("", "has no header", strictly());
  expect_error(gzipped("a,b\n"), "no compression", strictly());
  expect_error("a,b\n1,2\n3,\n", "g.txt:3: more distinct ids", strictly({.nodes = 2}));
  expect_error("a,b\n", "takes no --missing", strictly().set_missing("NA"));
  expect_error("a,b\n", "takes no --header no", strictly({.header = false}));
}

TEST(Strict, ARosterHasExactBytes) {
  const Scratch scratch;
  const std::string path = scratch.write("r.csv", "id,group\n#a,x\n a,x \nZo\xEB,x\nb,\n");
  const Groups groups = Groups::read(path, strictly(), {"x"});
  EXPECT_EQ(Roster::of(groups).sizes, std::vector<std::uint64_t>{2});
  expect_input_error([&] { Groups::read(path, strictly()); }, "r.csv:5: the id 'b' has no group");
  expect_input_error([&] { Groups::read(path, strictly({.separator = "tab"})); },
                     "--group-separator");
}

TEST(Strict, InspectOffersItOnlyWhereItGivesTheSameGraph) {
  const auto offer = [](const std::string& text) {
    return inspect(Scratch().write("g.csv", text)).strict_form();
  };
  const ReadOptions form = offer("when;to;from\n1;a;\"b;c\"\n").value_or(ReadOptions());
  EXPECT_EQ(form.separator, "semicolon");
  EXPECT_EQ(form.columns, (std::vector<std::string>{"3", "2"}));
  for (const char* rows : {"a, b\n", "# c,d\n", "Zo\xEB,a\n", "from,to\n", "a,b,c\n"})
    EXPECT_FALSE(offer("from,to\np,q\n"s + rows)) << rows;
  EXPECT_FALSE(offer("1,2\n2,3\n"));

  const Scratch scratch;
  EXPECT_TRUE(Groups::strict_form(scratch.write("r.csv", "id;group\na;x\n"), {}, {"x"}));
  EXPECT_TRUE(Groups::strict_form(scratch.write("r.csv", "group,id\nx,a\n")));
  EXPECT_FALSE(Groups::strict_form(scratch.write("r.csv", "id,group\na, x\n"), {}, {"x"}));
  EXPECT_FALSE(Groups::strict_form(scratch.write("r.csv", "a,x\nb,x\n")));
}

TEST(WriteStrict, EveryFormatsSampleComesBackTheSame) {
  const Scratch scratch;
  for (const auto& entry : std::filesystem::directory_iterator(TEST_DATA_DIR "/forms")) {
    if (entry.path().stem() == "small") continue;
    const Graph graph = Graph::read(entry.path(), {.guess = true});
    EXPECT_FALSE(graph.write_strict(scratch.path("g.csv")));
    const Graph back = Graph::read(scratch.path("g.csv"), strictly());
    EXPECT_EQ(edges_read(back), edges_read(graph)) << entry.path();
    EXPECT_EQ(counts(back), counts(graph)) << entry.path();
  }
  EXPECT_FALSE(read("p edge 3 1\ne 3 1\n").write_strict(scratch.path("g.csv")));
  EXPECT_EQ(contents(scratch.path("g.csv")), "source,target\n3,1\n2,\n");
}

TEST(WriteStrict, SaysWhatItCannotKeepAsText) {
  const Scratch scratch;
  EXPECT_TRUE(read("=1+1 b\n").write_strict(scratch.path("g.csv")));
  EXPECT_FALSE(read("-1 b\n").write_strict(scratch.path("g.csv")));
  expect_input_error(
      [&] { return read("graph [ node [ id \"\" ] ]").write_strict(scratch.path("g.csv")); },
      "an id is empty");
  const std::vector<Member> members{{"a,b", "x"}, {"c", "other"}};
  EXPECT_FALSE(Groups::from_members(members, {"x"}).write_strict(scratch.path("r.csv")));
  EXPECT_EQ(contents(scratch.path("r.csv")), "id,group\n\"a,b\",x\n");
}

}  // namespace
}  // namespace nodeveil::test
