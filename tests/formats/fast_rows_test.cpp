#include "formats/form/form.hpp"
#include "support/property.hpp"
#include "support/reading.hpp"
#include "trusted/read/id_table.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil::test {
namespace {

std::string pick_from(const std::vector<std::string>& choices) {
  return choices.at(static_cast<std::size_t>(pick(0, static_cast<int>(choices.size()) - 1)));
}

/// Most are simple, or the first row would settle every case.
std::string pick_field(int oddness) {
  std::string field =
      pick_from({"a", "b", "1", "2", "1 2 c", "Zo\xC3\xAB", "from", "to", "V1", "V2"});
  while (pick(0, 9) < oddness) {
    const std::string odd =
        pick_from({" ", " 2 ", " c", "\xC2\xA0", "\xEF\xBB\xBF", "\xEB", ",", ";", "|", "\t", "\"",
                   "#", "%", "{}", "{'", "\x1A", "'", "\\", "("});
    field.insert(pick(0, 1) == 0 ? field.size() : 0, odd);
  }
  return pick(0, 2) == 0 ? '"' + field + '"' : field;
}

/// All that a reading gives: the form and each id's neighbours, or else the error.
std::string outcome(const std::string& path, const ReadOptions& options) {
  try {
    const Graph graph = Graph::read(path, options);
    const GraphSource& source = graph.source();
    std::vector<std::string> ids(graph.nodes());
    IdTable::for_each(graph, [&](Node node, const std::string& id) { ids.at(node) = id; });
    return testing::PrintToString(std::tuple(
        source.separator, source.encoding, source.guessed,
        static_cast<int>(added<AddedSource>(source.reserved).table.quoting), ids,
        std::vector(Adjacency::of(graph).entries().begin(), Adjacency::of(graph).entries().end())));
  } catch (const InputError& error) {
    return error.what();
  }
}

// Which way a row takes depends on the rows above it, so a difference would be a leak.
TEST(FastRows, ReadAsTheTablesOwnParserDoes) {
  const Scratch scratch;
  int accepted = 0;
  check_property(1500, [&] {
    const std::string separator = pick_from({",", ";", "\t", " "});
    const std::string width = pick(0, 3) == 0 ? separator + "0.5" : "";
    std::string text = pick_from({"", "from" + separator + "to" + width + "\n"});
    text += "p" + separator + "q" + width + "\n";
    const int oddness = pick(0, 4);
    for (int rows = pick(1, 4); rows > 0; --rows) {
      text += pick_field(oddness) + separator + pick_field(oddness);
      text += pick(0, 9) == 0 ? separator + pick_field(oddness) : width;
      text += pick_from({"\n", "\r\n"});
    }
    ReadOptions options;
    options.header = text.starts_with("from");
    if (pick(0, 1) == 0) options.header.reset();
    if (pick(0, 2) == 0) options.separator = name_of(separators, separator.front());
    if (pick(0, 2) == 0) options.set_quote(pick_from({"none", "multiline"}));
    const std::string path = scratch.write("g.txt", text);
    const std::string fast = outcome(path, options);
    // With a number that marks a missing end, no row goes the fast way.
    options.set_missing("99999");
    const std::string slow = outcome(path, options);
    accepted += fast.starts_with('(') ? 1 : 0;
    if (fast.find("lone node") == std::string::npos)
      claim_at_most(fast == slow ? 0 : 1, 0, (testing::PrintToString(text) + fast + slow).c_str());
  });
  EXPECT_GT(accepted, 700);
}

}  // namespace
}  // namespace nodeveil::test
