#include "c_api/settings.hpp"

#include <algorithm>
#include <chrono>
#include <sstream>

#include "report/names.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/validation.hpp"

namespace nodeveil {
namespace {

/// An option's text, and the ways to read it.
struct Given {
  std::string option;
  std::string text;

  [[nodiscard]] double number() const { return parse_share(option, text); }
  [[nodiscard]] bool yes() const { return among(answer_names()); }
  [[nodiscard]] std::uint64_t whole() const { return parse_whole(option, text); }
  template <class Value>
  [[nodiscard]] Value among(const Names<Value>& names) const {
    return parse_choice(option, text, names);
  }

  [[nodiscard]] std::vector<std::string> words() const {
    std::vector<std::string> list;
    std::istringstream split(text);
    for (std::string word; std::getline(split, word, ',');) list.push_back(word);
    return list;
  }
  [[nodiscard]] std::vector<double> numbers() const {
    std::vector<double> list;
    for (const std::string& word : words()) list.push_back(Given{option, word}.number());
    return list;
  }
};

using Setter = void (*)(Settings&, const Given&);

const Names<Setter>& setters() {
  static const Names<Setter> all{
      {"nodes",
       [](Settings& to, const Given& given) {
         parse_nodes(given.text, to.read);
         to.groups.secret_nodes = given.text == "secret";
       }},
      {"numeric-ids",
       [](Settings& to, const Given& given) {
         to.read.set_numeric_ids(given.yes());
         to.groups.read.set_numeric_ids(given.yes());
       }},
      {"missing", [](Settings& to, const Given& given) { to.read.set_missing(given.text); }},
      {"groups", [](Settings& to, const Given& given) { to.groups.path = given.text; }},
      {"secret-groups",
       [](Settings& to, const Given& given) {
         // With no names, the roster would count as public.
         if (given.text.empty())
           throw OptionError(flag("secret-groups") + " needs at least one name");
         to.groups.secret_names = given.words();
       }},
      {"group-columns",
       [](Settings& to, const Given& given) { to.groups.read.columns = given.words(); }},
      {"group-header",
       [](Settings& to, const Given& given) { to.groups.read.header = given.yes(); }},
      {"group-separator",
       [](Settings& to, const Given& given) { to.groups.read.separator = given.text; }},
      {"ledger", [](Settings& to, const Given& given) { to.estimate.set_ledger(given.text); }},
      {"budget", [](Settings& to, const Given& given) { to.budget = given.number(); }},
      {"seed", [](Settings& to, const Given& given) { to.generate.seed = given.whole(); }},
      {"random-model",
       [](Settings& to, const Given& given) {
         to.generate.model = given.among(random_model_names());
       }},
      {"exponent", [](Settings& to, const Given& given) { to.generate.exponent = given.number(); }},
      {"blocks", [](Settings& to, const Given& given) { to.generate.blocks = given.whole(); }},
      {"ratio", [](Settings& to, const Given& given) { to.generate.ratio = given.number(); }},
      {"attack", [](Settings& to,
                    const Given& given) { to.generate.attack = given.among(attack_choices()); }},
      {"hub-degree",
       [](Settings& to, const Given& given) { to.generate.hub_degree = given.whole(); }},
      {"dense-blocks",
       [](Settings& to, const Given& given) { to.solve.set_dense_blocks(given.yes()); }},
      {"warm-start",
       [](Settings& to, const Given& given) { to.solve.set_warm_start(given.yes()); }},
      {"format", [](Settings& to, const Given& given) { to.read.format = given.text; }},
      {"separator", [](Settings& to, const Given& given) { to.read.separator = given.text; }},
      {"columns", [](Settings& to, const Given& given) { to.read.columns = given.words(); }},
      {"header", [](Settings& to, const Given& given) { to.read.header = given.yes(); }},
      {"skip", [](Settings& to, const Given& given) { to.read.skip = given.whole(); }},
      {"quote", [](Settings& to, const Given& given) { to.read.set_quote(given.text); }},
      {"comment", [](Settings& to, const Given& given) { to.read.set_comment(given.text); }},
      {"encoding", [](Settings& to, const Given& given) { to.read.set_encoding(given.text); }},
      {"compression",
       [](Settings& to, const Given& given) { to.read.set_compression(given.text); }},
      {"two-sided", [](Settings& to, const Given& given) { to.read.set_two_sided(given.yes()); }},
      {"guess", [](Settings& to, const Given& given) { to.read.guess = given.yes(); }},
      {"epsilon",
       [](Settings& to, const Given& given) {
         validate_epsilon(given.number());
         to.estimate.epsilon = given.number();
       }},
      {"model",
       [](Settings& to, const Given& given) { to.estimate.model = given.among(model_names()); }},
      {"spread", [](Settings& to, const Given& given) { to.estimate.spread = given.number(); }},
      {"corruption",
       [](Settings& to, const Given& given) { to.estimate.corruption = given.number(); }},
      {"algorithm",
       [](Settings& to, const Given& given) {
         to.estimate.algorithm = given.among(algorithm_names());
       }},
      {"constants",
       [](Settings& to, const Given& given) {
         to.estimate.constants = given.among(constants_names());
       }},
      {"insecure-seed",
       [](Settings& to, const Given& given) { to.estimate.insecure_seed = given.whole(); }},
      {"cap",
       [](Settings& to, const Given& given) {
         to.cap.cap = given.number();
         to.cap_text = given.text;
       }},
      {"discount", [](Settings& to, const Given& given) { to.cap.discount = given.number(); }},
      {"edges", [](Settings& to, const Given& given) { to.cap.edges = given.numbers(); }},
      {"tolerance",
       [](Settings& to, const Given& given) { to.spectral.tolerance = given.number(); }},
      {"degree", [](Settings& to, const Given& given) { to.spectral.degrees = given.numbers(); }},
      {"gap",
       [](Settings& to, const Given& given) { to.cap.gap = to.spectral.gap = given.number(); }},
      {"confidence", [](Settings& to, const Given& given) { to.confidence = given.number(); }},
      {"target-error", [](Settings& to, const Given& given) { to.target_error = given.number(); }},
      {"accuracy", [](Settings& to, const Given& given) { to.solve.accuracy = given.number(); }},
      {"time-limit",
       [](Settings& to, const Given& given) {
         validate(SolveOptions{.time_limit = given.number()});
         to.solve.time_limit = given.number();
       }},
      {"solver", [](Settings& to,
                    const Given& given) { to.execution.set_solver(given.among(solver_names())); }},
      {"threads",
       [](Settings& to, const Given& given) {
         to.execution.threads = static_cast<int>(std::min<std::uint64_t>(given.whole(), 1 << 30));
       }},
      {"device", [](Settings& to, const Given& given) {
         to.execution.device = given.among(device_names());
       }}};
  return all;
}

}  // namespace

void Settings::set(std::string name, const std::string& value) {
  std::ranges::replace(name, '_', '-');
  if (!setters().contains(name)) throw OptionError("there is no option '" + name + "'");
  setters().at(name)(*this, {"--" + name, value});
}

EstimateOptions Settings::release() const {
  EstimateOptions options = estimate;
  options.set_confidence(confidence);
  // Beside "edges", the cap is that of a score.
  if (cap_text && cap.edges.empty()) options.set_cap(parse_whole("--cap", *cap_text));
  if (const auto loaded = groups.load()) options.set_groups(*loaded);
  return options;
}

GenerateOptions Settings::generation() const {
  if (!read.nodes || spectral.degrees.size() != 1)
    throw OptionError("generate needs " + flag("nodes") + " and one " + flag("degree"));
  GenerateOptions options = generate;
  options.nodes = *read.nodes;
  options.degree = spectral.degrees[0];
  options.corruption = estimate.corruption.value_or(0);
  return options;
}

RobustOptions Settings::robust() const {
  return {estimate.model, estimate.corruption.value_or(0), estimate.spread,
          estimate.algorithm == Algorithm::coarse};
}

PlanOptions Settings::plan() const {
  if (!read.nodes || spectral.degrees.size() != 1)
    throw OptionError("plan needs " + flag("nodes") + " and one " + flag("degree"));
  const auto epsilon = estimate.epsilon > 0 ? std::optional(estimate.epsilon) : std::nullopt;
  PlanOptions options{*read.nodes,     spectral.degrees[0], epsilon,    estimate.model,
                      estimate.spread, estimate.corruption, confidence, target_error};
  if (cap_text && cap.edges.empty()) options.set_cap(parse_whole("--cap", *cap_text));
  return options;
}

Execution Settings::limited_execution() const {
  if (!solve.time_limit) return execution;
  Execution limited = execution;
  limited.cancelled = [this, start = std::chrono::steady_clock::now()] {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return taken.count() > *solve.time_limit || (execution.cancelled && execution.cancelled());
  };
  return limited;
}

}  // namespace nodeveil
