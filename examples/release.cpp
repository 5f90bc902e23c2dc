// release FILE NODES [SEED]: prints a private edge count. A seed makes it repeatable, and NOT
// private.

#include <iostream>
#include <nodeveil/nodeveil.hpp>

int main(int count, char** words) {
  if (count < 3) {
    std::cerr << "usage: release FILE NODES [SEED]\n";
    return 2;
  }
  try {
    const auto graph = nodeveil::Graph::read(words[1], {.nodes = std::stoull(words[2])});
    nodeveil::EstimateOptions options{.epsilon = 1};
    if (count > 3) options.insecure_seed = std::stoull(words[3]);
    std::cout << nodeveil::estimate(graph, options).edges << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
