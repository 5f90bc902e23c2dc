#include "report/output_file.hpp"
#include "trusted/read/graph/adjacency.hpp"

namespace nodeveil {

void Graph::write(const std::string& path) const {
  OutputFile file(path);
  file << "%%MatrixMarket matrix coordinate pattern symmetric\n"
       << nodes() << " " << nodes() << " " << edges() << "\n";
  for (Node node = 0; node < adjacency_->stored(); ++node) {
    const std::string row = std::to_string(node + 1) + ' ';
    for (const Node other : adjacency_->neighbours(node)) {
      if (other < node) file << row << other + 1 << "\n";
    }
  }
  file.finish();
}

}  // namespace nodeveil
