#include "c_api/shared_options.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include "nodeveil/ledger.hpp"
#include "options/table.hpp"

#include "formats/form/form.hpp"
#include "report/words.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

using options::Command;
using options::FrontEnd;
using options::Settings;
using options::Texts;

/// Beside "edges", a cap that no release could take is there for `score`.
bool cap_is_only_a_scores(const Texts& given) {
  if (!given.contains("cap") || !given.contains("edges") || given.at("edges").back().empty())
    return false;
  const double cap = options::Value{"cap", given.at("cap").back()}.number();
  const bool has_model = given.contains("model") && given.at("model").back() != "any";
  return has_model || cap != std::floor(cap) || cap < 1 || cap > max_nodes;
}

std::function<bool()> cancelling_after(double seconds, std::function<bool()> cancelled) {
  return [seconds, cancelled = std::move(cancelled), start = std::chrono::steady_clock::now()] {
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return taken.count() > seconds || (cancelled && cancelled());
  };
}

bool has_node_count(const Graph& graph, const ReadOptions& asked) {
  const NodeCount origin = graph.source().node_count;
  if (asked.nodes) return origin != NodeCount::counted && asked.nodes == graph.nodes();
  if (asked.ids_are_public) return origin == NodeCount::public_ids || origin == NodeCount::declared;
  return origin == NodeCount::counted;
}

/// Whether the reader came to this value by itself.
bool is_in_form(const GraphSource& source, const options::Option& option, const std::string& text) {
  const std::string form = std::string(" ").append(source.options()).append(" ");
  if (option.type.placeholder == listed(answer_names())) {
    const bool is_on = parse_choice("--" + option.name, text, answer_names());
    if (option.name == "strict") return is_on == added<AddedSource>(source.reserved).strict;
    return is_on == is_listed(form, "--" + option.name + " yes");
  }
  return text.empty() ||
         is_listed(form,
                   option_and_value(option.name == "also-missing" ? "missing" : option.name, text));
}

/// The options that bear on both files hold for the roster, though only the graph's reading had
/// them.
void read_roster_alike(const GraphSource& source, ReadOptions& roster) {
  const auto& form = added<AddedSource>(source.reserved);
  if (form.strict) roster.set_strict(true);
  if (form.given.numeric_ids) roster.set_numeric_ids(true);
}

}  // namespace

void SharedOptions::set(std::string name, const std::string& value) {
  std::ranges::replace(name, '_', '-');
  const bool is_new = !given_.contains(name) || given_.at(name).back() != value;
  options::set_shared(given_, name, value);
  if (is_new) users_.erase(name);
  if (name == "groups") members_.reset();
}

void SharedOptions::set_members(std::vector<Member> members) {
  members_ = std::make_shared<const std::vector<Member>>(std::move(members));
}

Settings SharedOptions::settings(Command command, bool graph_has_groups) const {
  Texts own = given_;
  if (command != Command::score && cap_is_only_a_scores(own)) own.erase("cap");
  Settings settings = options::settings_of(own, command, FrontEnd::library);
  // A handle may hold the options of both scores, and "edges" or "degree" chooses.
  // An inspection may come before the roster is given.
  if (command != Command::score && command != Command::inspect)
    options::check_shared_rules(own, command);
  settings.groups.in_graph = settings.groups.in_graph || graph_has_groups;
  if (command == Command::inspect && !members_ && !settings.groups.path &&
      !settings.groups.in_graph)
    settings.groups = {};
  if (members_) {
    settings.groups.members = members_;
    settings.groups.path.reset();
  }
  Execution& execution = settings.execution;
  execution.progress = callbacks.progress;
  execution.warning = callbacks.warning;
  // A solve keeps to its own limit, and has its best point to report.
  execution.cancelled = settings.time_limit && command != Command::solve
                            ? cancelling_after(*settings.time_limit, callbacks.cancelled)
                            : callbacks.cancelled;
  return settings;
}

Settings SharedOptions::settings(Command command, const Graph& graph,
                                 const Texts& at_reading) const {
  const GraphSource& source = graph.source();
  Settings asked = settings(command, added<AddedSource>(source.reserved).groups != nullptr);
  const auto is_settled = [&](const std::string& name, Command users) {
    return !asked.has(name) || was_used(name, users) ||
           (at_reading.contains(name) && at_reading.at(name) == given_.at(name));
  };
  const auto refuse = [](const Message& option) {
    throw OptionError(option +
                      " must be set when a graph is read, and this one was read or made "
                      "without it");
  };
  if (command == Command::estimate && asked.groups.secret_nodes &&
      source.node_count != NodeCount::counted) {
    throw OptionError(
        flag("nodes", "secret") +
        " must be set when a graph is read. For one in memory, use nodeveil_graph_from_ends");
  }
  // A count that went to a forecast excuses only a graph whose own count was stated.
  const Command counting = Command::read | Command::generate |
                           (source.node_count == NodeCount::given ? Command::plan : Command::none);
  if (!is_settled("nodes", counting) && !asked.groups.secret_nodes &&
      !has_node_count(graph, asked.read))
    refuse(flag("nodes", given_.at("nodes").back()));

  if (source.compression.empty()) return asked;  // A graph in memory has no form.
  for (const options::Option* option : options_of(Command::estimate, FrontEnd::library)) {
    const std::string& name = option->name;
    if (option->section == options::Section::reading && !is_settled(name, Command::read) &&
        !is_in_form(source, *option, given_.at(name).back()))
      refuse(flag(name, given_.at(name).back()));
  }
  read_roster_alike(source, asked.groups.read);
  return asked;
}

void SharedOptions::check_for_release(const Settings& settings) const {
  if (given_.contains("time-limit")) throw OptionError(options::no_time_limit());
  // A release cannot set a budget. One is left in the options that created its ledger.
  if (settings.budget && settings.ledger &&
      Ledger::read(*settings.ledger).budget != *settings.budget)
    throw OptionError(flag("budget") + " differs from the budget that " + flag("ledger") +
                      " was created with, and a release cannot change it");
}

void SharedOptions::mark_used(const Texts& used, Command command) const {
  const std::scoped_lock lock(mutex_);
  for (const auto& entry : used) users_[entry.first] = users_[entry.first] | command;
}

bool SharedOptions::was_used(const std::string& name, Command commands) const {
  const std::scoped_lock lock(mutex_);
  const auto found = users_.find(name);
  return found != users_.end() && overlap(found->second, commands);
}

}  // namespace nodeveil
