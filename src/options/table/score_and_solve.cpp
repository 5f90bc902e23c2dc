#include "options/table.hpp"

namespace nodeveil::options {

Rows score_and_solve_rows() {
  using enum Command;
  const Names<PaperSystem> systems{
      {"C", PaperSystem::c}, {"D", PaperSystem::d}, {"E", PaperSystem::e}};
  return {
      {"cap",
       in_both(score),
       number("D", {}, [](auto& to, auto given) { to.cap_score.cap = given; }),
       "The cap program's degree cap",
       {needs("edges"), excludes("tolerance"), excludes("degree")}},
      {"discount",
       in_both(score),
       number("W", at_least(0).below(1),
              [](auto& to, auto given) { to.cap_score.discount = given; }),
       "How much of its cap a removed node loses (default: 0)",
       {needs("cap")}},
      {"edges",
       in_both(score),
       numbers("T,T", [](auto& to, auto& given) { to.cap_score.edges = given; }),
       "Candidate edge counts",
       {needs("cap")}},
      {"tolerance",
       in_both(score),
       number("L", {}, [](auto& to, auto given) { to.spectral_score.tolerance = given; }),
       "The spectral program's tolerance",
       {needs("degree")}},
      {"degree", in_both(score),
       numbers("D,D",
               [](auto& to, auto& given) {
                 to.spectral_score.degrees = to.literal_score.degrees = given;
               }),
       "Candidate average degrees"},
      {"literal",
       in_tool(score),
       choice(systems, [](auto& to, auto given) { to.literal_score.system = given; }),
       "The paper's own relaxation of this system, for tiny graphs",
       {needs("degree"), excludes("tolerance")}},
      {"level",
       in_tool(score),
       whole("N", {}, [](auto& to, auto given) { to.literal_score.level = given; }),
       "Its sum-of-squares level (default: 4)",
       {needs("literal")}},
      {"sigma",
       in_tool(score),
       number("S", {}, [](auto& to, auto given) { to.literal_score.sigma = given; }),
       "Its bound on degrees",
       {needs("literal")}},
      {"coarse-degree",
       in_tool(score),
       number("D", {}, [](auto& to, auto given) { to.literal_score.coarse_degree = given; }),
       "The coarse estimate, for D and E",
       {needs("literal")}},
      {"delta",
       in_tool(score),
       number("X", {}, [](auto& to, auto given) { to.literal_score.delta = given; }),
       "Its bound on the spectrum, for E",
       {needs("literal")}},
      {"gap", in_both(score),
       number("G", {},
              [](auto& to, auto given) {
                to.cap_score.gap = to.spectral_score.gap = to.literal_score.gap = given;
              }),
       "The widest bracket to accept (default: 0.05)"},

      {"accuracy", in_both(solve),
       number("A", {}, [](auto& to, auto given) { to.solve.accuracy = given; }),
       "For the relative residuals and the relative gap (default: 1e-4)"},
      {"dense-blocks", in_library(solve),
       answer(Syntax::single, [](auto& to, auto given) { to.solve.set_dense_blocks(given); }),
       "Whether a solution that has a factor also fills in its matrices (default: yes)"},
      {"warm-start", in_library(solve),
       answer(Syntax::single, [](auto& to, auto given) { to.solve.set_warm_start(given); }),
       "Whether to start from the last solve's point (default: yes)"},
  };
}

}  // namespace nodeveil::options
