#include "api/certify_on.hpp"
#include "api/own_groups.hpp"
#include "formats/form/form.hpp"
#include "ledger/ledger_file.hpp"
#include "publish/table.hpp"
#include "report/fields.hpp"
#include "search/solvers.hpp"
#include "trusted/read/roster.hpp"
#include "trusted/refusal.hpp"
#include "trusted/release/memory.hpp"
#include "trusted/release/options.hpp"
#include "trusted/release/release.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

/// What a ledger keeps of the options. No path is among them.
Json public_options(const EstimateOptions& options, const Roster* roster) {
  const auto& more = added<AddedEstimateOptions>(options.reserved);
  Json fields{{"model", name_in(model_names(), options.model)}, {"confidence", more.confidence}};
  add_model_fields(fields, options);
  if (more.certify_on == CertifyOn::gpu) fields["certify_on"] = "gpu";
  if (more.cap) fields["cap"] = *more.cap;
  if (roster != nullptr) fields[roster->secret ? "secret_groups" : "groups"] = roster->names;
  fields["private"] = !options.insecure_seed;
  return fields;
}

Release with_warnings(Release release, const Graph& graph) {
  if (const auto fit = release.fit(); fit && !fit->fits)
    release.warnings.insert(release.warnings.begin(), misfit_warning(release.model));
  if (added<AddedSource>(graph.source().reserved).may_guess) {
    release.warnings.emplace_back(
        "the graph was read with `guess`, which refuses a release if its rows settled how to read "
        "it. That refusal is outside the privacy guarantee: read it without `guess`");
  }
  return release;
}

TablePlanner planner_for(const EstimateOptions& options) {
  const auto& more = added<AddedEstimateOptions>(options.reserved);
  return [epsilon = options.epsilon, confidence = more.confidence, cap = more.cap](
             TableQueries& queries, const std::vector<Group>& groups) {
    return publish_table(queries, {groups, epsilon, confidence, cap});
  };
}

using Charge = std::function<void()>;

/// `make` must call its argument before the first draw.
Release with_ledger(const EstimateOptions& options, const Roster* roster,
                    const Execution& execution, const std::function<Release(const Charge&)>& make) {
  const auto& path = added<AddedEstimateOptions>(options.reserved).ledger;
  if (!path) return make([] {});

  LedgerFile ledger(*path, execution.cancelled);
  Release release =
      make([&] { ledger.charge(options.epsilon, json_text(public_options(options, roster))); });
  // The budget is spent, so the release must not be lost with the record.
  const auto warn_unrecorded = [&](const char* cause) {
    release.warnings.push_back(
        std::string("the release was charged, but its result was not recorded: ") + cause);
  };
  try {
    ledger.record(json_text(fields_of(release, options)));
  } catch (const InputError& error) {
    warn_unrecorded(error.what());
  } catch (const Cancelled&) {
    warn_unrecorded("the wait for the ledger was cancelled");
  }
  return release;
}

}  // namespace

void validate(const EstimateOptions& options, std::optional<std::uint64_t> nodes) {
  validate_release(options, nodes);
  if (const auto& path = added<AddedEstimateOptions>(options.reserved).ledger)
    LedgerFile(*path).require(options.epsilon);
}

Release estimate(const Graph& graph, const EstimateOptions& options, const Execution& execution) {
  Devices devices(execution);
  Solvers solvers(devices);
  const auto& more = added<AddedEstimateOptions>(options.reserved);
  if (more.groups && lacks_public_ids(graph, Roster::of(*more.groups)))
    throw OptionError(rows_are_no_public_roster());
  validate_certify_on(options, execution);
  const Roster* roster = more.groups ? &Roster::of(*more.groups) : nullptr;
  return with_ledger(options, roster, execution, [&](const Charge& charge) {
    return with_warnings(make_release(graph, options, solvers, planner_for(options),
                                      [&] {
                                        if (options.model == Model::erdos_renyi &&
                                            options.algorithm != Algorithm::coarse)
                                          require_spectral_fits(graph.nodes(), execution.solver(),
                                                                flag("model", "any"));
                                        charge();
                                      }),
                         graph);
  });
}

Release estimate_from_source(const CoreSource& source, const EstimateOptions& options,
                             const Execution& execution) {
  Devices devices(execution);
  Solvers solvers(devices);
  std::optional<Roster> roster;
  if (!source.groups.empty()) roster.emplace(roster_of(source));
  return with_ledger(options, roster ? &*roster : nullptr, execution, [&](const Charge& charge) {
    return make_release(source, options, solvers, planner_for(options), charge);
  });
}

}  // namespace nodeveil
