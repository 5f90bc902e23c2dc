#include "guess/guess.hpp"
#include "trusted/read/form/settle.hpp"

namespace nodeveil {

Graph Graph::read(const std::string& path, const ReadOptions& options, const Execution& execution) {
  LineReader lines = open_lines(path, options, execution.cancelled);
  GraphFile file(lines, options);
  auto adjacency = std::make_shared<const Adjacency>(
      options.guess ? read_with_guesses(file) : file.read(settle_form(lines, options)));
  return {std::move(adjacency), std::move(file.source),
          std::make_shared<const IdTable>(std::move(file.ids))};
}

}  // namespace nodeveil
