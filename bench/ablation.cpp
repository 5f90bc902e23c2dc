// ablation [RELEASES] [NODES] [CONSTANT...]
// Switches each device of the search off in turn, or else moves its constant. A cell is the time of
// a family's releases over their time with the constants as shipped. A release is stopped at four
// times that.

#include "forgeries.hpp"

namespace nodeveil::bench {
namespace {

struct Change {
  const char* name;
  void (*apply)(SearchConstants&);
};

constexpr float beyond_reach = 1e9F;
constexpr std::array changes{
    Change{"mix_step=1", [](auto& to) { to.mix_step = 1; }},
    Change{"extrapolation=0", [](auto& to) { to.extrapolation = 0; }},
    Change{"least_variation=1", [](auto& to) { to.least_variation = 1; }},
    Change{"averaging=never", [](auto& to) { to.averaging = beyond_reach; }},
    Change{"least_stake=1", [](auto& to) { to.least_stake = 1; }},
    Change{"hub_excess=never", [](auto& to) { to.hub_excess = beyond_reach; }},
    Change{"hub_excess=3", [](auto& to) { to.hub_excess = 3; }},
    Change{"push=0", [](auto& to) { to.push = 0; }},
    Change{"hedge_steps=0", [](auto& to) { to.hedge_steps = 0; }},
    Change{"shake=0", [](auto& to) { to.shake = 0; }},
    Change{"momentum=0", [](auto& to) { to.momentum = 0; }},
    Change{"damping_decay=1", [](auto& to) { to.damping_decay = 1; }},
    Change{"spectral_margin=0.05", [](auto& to) { to.spectral_margin = 0.05F; }},
    Change{"lanczos_steps_a_sweep=1000", [](auto& to) { to.lanczos_steps_a_sweep = 1000; }},
    Change{"round_sweeps=24", [](auto& to) { to.round_sweeps = 24; }},
    Change{"attempt_growth=1", [](auto& to) { to.attempt_growth = 1; }},
    Change{"patience=600", [](auto& to) { to.patience = 600; }},
    Change{"survey_reach=0", [](auto& to) { to.survey_reach = 0; }},
    Change{"survey_growth=1", [](auto& to) { to.survey_growth = 1; }},
    Change{"warm_reach=0", [](auto& to) { to.warm_reach = 0; }}};

void ablation(const Arguments& arguments) {
  const std::uint64_t releases = count_argument(arguments, 0, 5);
  const std::uint64_t nodes = count_argument(arguments, 1, 2000);
  const std::vector<ForgedCase> families{{10 * nodes, 20},
                                         {nodes, 20, {Attack::hubs, 1.6}, 0.05},
                                         {nodes, 5, {Attack::hubs}, 0.12},
                                         {nodes, 20, {Attack::clique}, 0.05},
                                         {nodes, 20, {Attack::cut_off}, 0.05},
                                         {nodes, 10, {Attack::block, 0.6}, 0.05},
                                         {nodes, 10, {Attack::near_clique, 0.5}, 0.15}};
  const auto time_of = [&](ForgedCase one, const SearchConstants& constants, double limit) {
    double total = 0;
    for (one.seed = 1; one.seed <= releases; ++one.seed)
      total += timed_release(one.graph(), one.options(), limit, constants).seconds;
    return total;
  };
  fmt::print("| Change |");
  std::vector<double> shipped;
  for (const ForgedCase& family : families) {
    fmt::print(" {} |", family.forgery.name());
    shipped.push_back(time_of(family, {}, 3600));
  }
  for (const Change& change : changes) {
    const auto is_named = [&](const std::string& word) {
      return std::string_view(change.name).starts_with(word + "=");
    };
    if (arguments.size() > 2 && std::ranges::none_of(arguments, is_named)) continue;
    SearchConstants constants;
    change.apply(constants);
    fmt::print("\n| `{}` |", change.name);
    for (std::size_t at = 0; at < families.size(); ++at) {
      const double limit = 4 * shipped[at] / static_cast<double>(releases);
      fmt::print(" {:.1f} |", time_of(families[at], constants, limit) / shipped[at]);
    }
    static_cast<void>(std::fflush(stdout));
  }
  fmt::print("\n");
}

}  // namespace
}  // namespace nodeveil::bench

int main(int count, char** words) {
  return nodeveil::bench::run(nodeveil::bench::ablation, count, words);
}
