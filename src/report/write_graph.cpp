#include "report/output_file.hpp"
#include "trusted/read/adjacency.hpp"

namespace nodeveil {

namespace {

void write_edges(OutputFile& file, const Graph& graph, char separator) {
  const Adjacency& lists = Adjacency::of(graph);
  for (Node node = 0; node < lists.stored(); ++node) {
    const std::string row = std::to_string(node + 1) + separator;
    for (const Node other : lists.neighbours(node)) {
      if (other < node) file << row << other + 1 << "\n";
    }
  }
  file.finish();
}

}  // namespace

void Graph::write(const std::string& path) const {
  OutputFile file(path);
  file << "%%MatrixMarket matrix coordinate pattern symmetric\n"
       << nodes() << " " << nodes() << " " << edges() << "\n";
  write_edges(file, *this, ' ');
}

void Graph::write_csv(const std::string& path) const {
  OutputFile file(path);
  write_edges(file << "source,target\n", *this, ',');
}

}  // namespace nodeveil
