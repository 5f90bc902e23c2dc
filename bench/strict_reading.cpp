// strict_reading [EDGES]
// Times the strict reader beside the forgiving one, on the same CSV files, in turns.

#include "tool_run.hpp"
#include "trusted/read/adjacency.hpp"

namespace nodeveil::bench {
namespace {

constexpr int turns = 7;

struct Spelling {
  const char* name;
  const char* before;
  const char* after;
};

void write_csv(const Graph& graph, const Spelling& spelling, const std::string& path) {
  std::ofstream text(path);
  text << "source,target\n";
  const Adjacency& lists = Adjacency::of(graph);
  for (Node node = 0; node < lists.stored(); ++node) {
    for (const Node other : lists.neighbours(node)) {
      if (other < node)
        text << fmt::format("{0}{2}{1},{0}{3}{1}\n", spelling.before, spelling.after, node, other);
    }
  }
}

void strict_reading(const Arguments& arguments) {
  const std::uint64_t edges = count_argument(arguments, 0, 10000000);
  const Graph graph = generate({edges / 10, 20, 1, RandomModel::power_law});
  const TemporaryFile file("strict.csv");
  fmt::print("| Ids | Forgiving seconds | Strict seconds | Median ratio |\n|---|--:|--:|--:|\n");
  for (const Spelling spelling : {Spelling{"Numbers", "", ""}, Spelling{"Words", "user", ""},
                                  Spelling{"Quoted words", "\"Zoë ", "\""}}) {
    write_csv(graph, spelling, file.path());
    const auto time_reading = [&](bool strict) {
      return seconds([&] {
        if (Graph::read(file.path(), ReadOptions().set_strict(strict)).edges() != graph.edges())
          throw std::runtime_error("the file was misread");
      });
    };
    std::vector<double> forgiving;
    std::vector<double> strict;
    std::vector<double> ratios;
    for (int turn = 0; turn < turns; ++turn) {
      forgiving.push_back(time_reading(false));
      strict.push_back(time_reading(true));
      ratios.push_back(strict.back() / forgiving.back());
    }
    fmt::print("| {} | {:.2f} | {:.2f} | {:.2f} |\n", spelling.name, median(forgiving),
               median(strict), median(ratios));
  }
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::strict_reading, count, words);
}
