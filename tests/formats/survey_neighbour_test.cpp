// Two surveys that differ in one person's answers, and in who names that person.

#include <fmt/format.h>

#include <random>
#include <set>

#include "support/reading.hpp"
#include "trusted/read/id_table.hpp"

namespace nodeveil::test {
namespace {

using NamedEdges = std::set<std::pair<std::string, std::string>>;

NamedEdges edges_without(const Graph& graph, const std::string& person) {
  const Adjacency& lists = Adjacency::of(graph);
  std::vector<std::string> ids(graph.nodes());
  IdTable::for_each(graph, [&](Node node, const std::string& id) { ids[node] = id; });
  NamedEdges edges;
  for (Node node = 0; node < lists.stored(); ++node) {
    for (const Node other : lists.neighbours(node)) {
      if (ids[node] != person && ids[other] != person) edges.emplace(ids[node], ids[other]);
    }
  }
  return edges;
}

TEST(SurveyNeighbours, DifferAtOneNode) {
  const std::vector<std::string> people{"1", "2", "x y", "#3", "a:", "99", "", "who", "f1", "tie"};
  std::mt19937 random(1);
  const auto anyone = [&] { return people[random() % people.size()]; };
  int compared = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const std::string between = trial % 2 == 0 ? "," : " :: ";
    const std::string person = anyone();
    std::array<std::string, 2> files;
    files.fill(fmt::format("who{0}f1{0}f2{0}tie\n", between));
    for (int row = 0; row < 6; ++row) {
      const std::array names{anyone(), anyone(), anyone(), anyone()};
      const char* tie = random() % 3 == 0 ? "0\n" : "1\n";
      for (const bool is_present : {false, true}) {
        const auto at = [&](std::size_t place) {
          return is_present || names.at(place) != person ? names.at(place) : "";
        };
        if (!is_present && names[0] == person) continue;
        for (const std::string& part :
             {at(0), between, at(1), std::string(";"), at(2), between, at(3), between})
          files.at(is_present ? 1 : 0) += part;
        files.at(is_present ? 1 : 0) += tie;
      }
    }
    ReadOptions options{.separator = between, .columns = {"who", "f1", "f2"}};
    options.set_list_separator(";").set_nonzero("tie").add_missing("99");
    try {
      const NamedEdges edges = edges_without(read(files[0], options, "s.csv"), person);
      EXPECT_EQ(edges_without(read(files[1], options, "s.csv"), person), edges) << files[1];
      compared += edges.empty() ? 0 : 1;
    } catch (const InputError&) {
      continue;
    }
  }
  EXPECT_GT(compared, 100);
}

}  // namespace
}  // namespace nodeveil::test
