// The options of `generate`, and the files that commands write.

#include "options/table.hpp"

namespace nodeveil::options {

Rows writing_rows() {
  using enum Command;
  const Type output = output_file("FILE", [](auto& to, auto& given) { to.output = given; });
  const Type model =
      choice(random_model_names(), [](auto& to, auto given) { to.generate.model = given; });
  const char* const model_help = "The random model (default: erdos-renyi)";
  const auto needs_model = [](const char* name) {
    return Rule{Rule::Kind::needs, "model", name, "random-model"};
  };
  return {
      {"output", in_tool(solve), output, "Write the solution, or the certificate", {}, 'o'},
      {"output",
       in_tool(generate),
       output,
       "CSV if it ends in .csv, and gzipped if in .gz; - is standard output",
       {required_option()},
       'o'},
      {"output",
       in_both(convert),
       output,
       "The edges as strict CSV; - is standard output",
       {required_option()},
       'o'},
      {"groups-out", in_both(convert),
       output_file("FILE", [](auto& to, auto& given) { to.groups_output = given; }),
       "The roster as strict CSV"},

      {"degree", in_both(generate),
       number("D", {}, [](auto& to, auto given) { to.generate.degree = given; }),
       "The expected average degree before any attack"},
      {"seed",
       in_tool(generate),
       whole("N", {}, [](auto& to, auto given) { to.generate.seed = given; }),
       "The same seed gives the same graph",
       {required_option()}},
      {"seed", in_library(generate),
       whole("N", {}, [](auto& to, auto given) { to.generate.seed = given; }),
       "The same seed gives the same graph (default: 0)"},
      // In a handle, "model" is that of its releases.
      {"model", in_tool(generate), model, model_help},
      {"random-model", in_library(generate), model, model_help},
      {"exponent",
       in_both(generate),
       number("X", above(2), [](auto& to, auto given) { to.generate.exponent = given; }),
       "Of the power law (default: 2.5)",
       {needs_model("power-law")}},
      {"blocks",
       in_both(generate),
       whole("N", {}, [](auto& to, auto given) { to.generate.blocks = given; }),
       "How many equal blocks (default: 2)",
       {needs_model("blocks")}},
      {"ratio",
       in_both(generate),
       number("X", above(0), [](auto& to, auto given) { to.generate.ratio = given; }),
       "An edge's chance within a block over that across two (default: 3)",
       {needs_model("blocks")}},
      {"matrix",
       in_tool(generate),
       text("FILE", [](auto& to, auto& given) { to.matrix_file = given; }),
       "Edge probabilities between nodes, or between equal blocks",
       {needs_model("matrix"), excludes("degree")}},
      {"attack", in_both(generate),
       choice(attack_choices(), [](auto& to, auto given) { to.generate.attack = given; }),
       "What the forged nodes do"},
      {"attack-shape", in_both(generate),
       number("X", above(0), [](auto& to, auto given) { to.generate.set_attack_shape(given); }),
       "The density of a block (0.5) or near-clique (0.9), an island's share inside (0.5), the "
       "spread of log-normal (1), or the size of cliques or of aimed's target over the degree (1)"},
      {"corruption", in_both(generate),
       number("ETA", {}, [](auto& to, auto given) { to.generate.corruption = given; }),
       "The share of nodes that are forged"},
      {"hub-degree", in_both(generate),
       whole("N", {}, [](auto& to, auto given) { to.generate.hub_degree = given; }),
       "Each hub joins this many honest nodes (default: everyone)"},
  };
}

}  // namespace nodeveil::options
