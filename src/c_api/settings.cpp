#include "c_api/settings.hpp"

#include <algorithm>
#include <chrono>
#include <sstream>

#include "report/names.hpp"
#include "trusted/release/validation.hpp"

namespace nodeveil {
namespace {

/// An option's text, and the ways to read it.
struct Given {
  std::string option;
  std::string text;

  [[nodiscard]] double number() const {
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size())
      throw InputError(option + " takes a number, not '" + text + "'");
    return value;
  }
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
      {"nodes", [](Settings& to, const Given& given) { parse_nodes(given.text, to.read); }},
      {"format", [](Settings& to, const Given& given) { to.read.format = given.text; }},
      {"separator", [](Settings& to, const Given& given) { to.read.separator = given.text; }},
      {"columns", [](Settings& to, const Given& given) { to.read.columns = given.words(); }},
      {"header",
       [](Settings& to, const Given& given) { to.read.header = given.among(answer_names()); }},
      {"skip", [](Settings& to, const Given& given) { to.read.skip = given.whole(); }},
      {"quote", [](Settings& to, const Given& given) { to.read.set_quote(given.text); }},
      {"comment", [](Settings& to, const Given& given) { to.read.set_comment(given.text); }},
      {"encoding", [](Settings& to, const Given& given) { to.read.set_encoding(given.text); }},
      {"compression",
       [](Settings& to, const Given& given) { to.read.set_compression(given.text); }},
      {"two-sided", [](Settings& to,
                       const Given& given) { to.read.set_two_sided(given.among(answer_names())); }},
      {"guess",
       [](Settings& to, const Given& given) { to.read.guess = given.among(answer_names()); }},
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
      {"cap", [](Settings& to, const Given& given) { to.cap.cap = given.number(); }},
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
  parse_choice("an option's name", name, setters())(*this, {"--" + name, value});
}

RobustOptions Settings::robust() const {
  return {estimate.model, estimate.corruption.value_or(0), estimate.spread,
          estimate.algorithm == Algorithm::coarse};
}

PlanOptions Settings::plan() const {
  if (!read.nodes || spectral.degrees.size() != 1)
    throw InputError("plan needs --nodes and one --degree");
  const auto epsilon = estimate.epsilon > 0 ? std::optional(estimate.epsilon) : std::nullopt;
  return {*read.nodes,     spectral.degrees[0], epsilon,    estimate.model,
          estimate.spread, estimate.corruption, confidence, target_error};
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
