#include "cli/commands.hpp"

#include <array>

namespace nodeveil::cli {

std::span<const Subcommand> subcommands() {
  using options::Command;
  constexpr const char* graph_file = "A graph file, plain or compressed; - is standard input";
  constexpr const char* new_ledger = "ledger create study.ledger --budget 2";
  static constexpr auto all = std::to_array<Subcommand>({
      {"estimate", "Release the edge count, average degree and density under node privacy",
       "estimate contacts.csv --epsilon 1", Command::estimate, run_estimate, graph_file},
      {"ledger", "Keep a privacy budget, which estimate --ledger spends from", new_ledger},
      {"create", "Make a ledger with a budget. It never overwrites a file", new_ledger,
       Command::create_ledger, run_create_ledger, "The ledger", "ledger"},
      {"show", "List the budget, and each release that was charged to it",
       "ledger show study.ledger", Command::show_ledger, run_show_ledger, "The ledger", "ledger"},
      {"robust", "Estimate the density despite forged nodes, and list the suspects (not private)",
       "robust graph.mtx --model erdos-renyi --corruption 0.05", Command::robust, run_robust,
       graph_file},
      {"plan", "Forecast a release's error; reads no data",
       "plan --nodes 1e4 --degree 20 --target-error 5%", Command::plan, run_plan},
      {"score", "Bracket candidates' scores (not private)",
       "score graph.mtx --cap 20 --edges 4000,5000", Command::score, run_score, graph_file},
      {"solve", "Solve an SDP in the SDPA sparse format (not private)",
       "solve problem.dat-s --accuracy 1e-5 -o solution.txt", Command::solve, run_solve,
       "A .dat-s file, plain or compressed; - is standard input"},
      {"inspect", "Show what a file is read as (not private)", "inspect contacts.csv",
       Command::inspect, run_inspect, graph_file},
      {"convert", "Write what a file is read as in strict CSV (not private)",
       "convert contacts.graphml -o edges.csv", Command::convert, run_convert, graph_file},
      {"generate", "Write a random graph, as Matrix Market or CSV",
       "generate --nodes 1000 --degree 10 --seed 1 -o graph.csv", Command::generate, run_generate},
      {"devices", "List the CPU and the CUDA GPUs found", "devices", Command::devices, run_devices},
      {"selftest", "Compare every operation on each CUDA GPU with the CPU", "selftest",
       Command::selftest, run_selftest},
  });
  return all;
}

}  // namespace nodeveil::cli
