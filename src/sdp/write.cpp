#include <array>
#include <charconv>

#include "nodeveil/solve.hpp"
#include "report/output_file.hpp"

namespace nodeveil {
namespace {

/// The shortest text that reads back as the same number.
std::string exactly(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

}  // namespace

void Solution::write(const std::string& path) const {
  OutputFile file(path);
  for (std::size_t i = 0; i < variables.size(); ++i)
    file << (i > 0 ? " " : "") << exactly(variables[i]);
  file << "\n";
  for (const std::uint64_t matrix : {1U, 2U}) {
    for (std::size_t index = 0; index < blocks.size(); ++index) {
      const SolutionBlock& block = blocks[index];
      const std::vector<double>& values = matrix == 1 ? block.slack : block.dual;
      for (std::size_t at = 0; at < values.size(); ++at) {
        const std::size_t row = block.diagonal ? at : at / block.order;
        const std::size_t column = block.diagonal ? at : at % block.order;
        if (column < row || values[at] == 0) continue;
        file << matrix << " " << index + 1 << " " << row + 1 << " " << column + 1 << " "
             << exactly(values[at]) << "\n";
      }
    }
  }
  const bool has_only_a_factor = !factor().empty() && blocks[0].dual.empty();
  for (std::size_t at = 0; has_only_a_factor && at < factor().size(); ++at) {
    const std::size_t rank = factor().size() / blocks[0].order;
    file << "3 1 " << at / rank + 1 << " " << at % rank + 1 << " " << exactly(factor()[at]) << "\n";
  }
  file.finish();
}

}  // namespace nodeveil
