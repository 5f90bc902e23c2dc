#include "search/batch_runner.hpp"

#include <atomic>
#include <optional>

namespace nodeveil {

BatchRunner::BatchRunner(Devices& devices, Program& program)
    : devices_(devices), program_(program) {}

void BatchRunner::open(const std::vector<std::shared_ptr<Certificate>>& certificates) {
  close();
  for (const auto& certificate : certificates) batch_.push_back(program_.evaluate(certificate));
  progress_.candidates += certificates.size();
}

void BatchRunner::open(const std::vector<Query>& queries) {
  std::vector<std::shared_ptr<Certificate>> certificates;
  certificates.reserve(queries.size());
  for (const Query query : queries) certificates.push_back(program_.certifier().start(query));
  open(certificates);
}

/// The first marked evaluations that the devices can hold. The others make room, if they must.
std::vector<Evaluation*> BatchRunner::choose(const std::vector<bool>& marked) {
  const std::size_t limit = devices_.solver_limit();
  std::vector<Evaluation*> running;
  for (std::size_t index = 0; index < batch_.size(); ++index) {
    if (marked[index] && running.size() < limit) {
      running.push_back(batch_[index].get());
    } else if (limit < batch_.size()) {
      batch_[index]->drop_solver();
    }
  }
  return running;
}

void BatchRunner::run_rounds(const std::vector<bool>& marked, double gap) {
  const Execution& execution = devices_.execution();
  devices_.poll();
  const std::vector<Evaluation*> running = choose(marked);
  if (!running.empty()) running.front()->lead();
  std::vector<AdmmSolver*> solvers(running.size());
  std::atomic<std::uint64_t> iterations = 0;
  // A fault costs an evaluation its solver. It keeps its candidate and its bracket, and goes on.
  std::vector<std::optional<DeviceFault>> faults(running.size());
  const bool shared = program_.shares_passes();
  try {
    if (shared) program_.launch_together(running);
  } catch (const DeviceFault& fault) {
    std::ranges::fill(faults, fault);
  }
  const auto for_each_sound = [&](const auto& step) {
    // Taking turns leaves every thread to the certificate at hand.
    Threads(shared ? 1 : devices_.host().count()).for_each(running.size(), [&](std::size_t i) {
      try {
        if (!faults[i]) step(*running[i], solvers[i]);
      } catch (const DeviceFault& fault) {
        faults[i] = fault;
        // They take turns on the same GPUs, and none may get a bound from one that has failed.
        if (shared) std::ranges::fill(faults, fault);
      }
    });
  };
  const auto launch = [&](Evaluation& evaluation, AdmmSolver*& solver) {
    solver = evaluation.prepare();
    iterations += evaluation.prepared_iterations();
    if (solver == nullptr) return;
    solver->launch();
    iterations += solver->round_length();
  };
  // On GPUs, every round is under way before any is waited for.
  const bool ahead = shared || devices_.has_gpus();
  if (ahead) for_each_sound(launch);
  // A release has no finite `gap`, so the clock never adds a round to it. Elsewhere it sets
  // only when the caller is heard, and an evaluation's rounds are the same either way.
  for_each_sound([&](Evaluation& evaluation, AdmmSolver*& solver) {
    do {
      if (!ahead) launch(evaluation, solver);
      if (solver != nullptr) solver->review();
      evaluation.certify();
    } while (!ahead && evaluation.gap() > gap && std::chrono::steady_clock::now() < next_report_);
  });
  progress_.iterations += iterations;

  const DeviceFault* worst = nullptr;
  progress_.gap = 0;
  for (std::size_t i = 0; i < running.size(); ++i) {
    progress_.gap = std::max(progress_.gap, running[i]->gap());
    if (!faults[i]) continue;
    running[i]->drop_solver();
    if (worst == nullptr || worst->out_of_memory) worst = &*faults[i];
  }
  if (worst != nullptr && shared) {
    for (const auto& evaluation : batch_) evaluation->drop_solver();
    program_.drop_gpus();
  }
  if (worst != nullptr) devices_.recover(*worst, running.size());
  if (execution.progress) execution.progress(progress_);
  next_report_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(50);
}

void BatchRunner::narrow_to(double gap) {
  for (const auto& evaluation : batch_) evaluation->goal = {.tight = {gap}};
  while (true) {
    std::vector<bool> marked;
    for (const auto& evaluation : batch_) marked.push_back(evaluation->gap() > gap);
    if (std::find(marked.begin(), marked.end(), true) == marked.end()) return;
    run_rounds(marked, gap);
  }
}

void BatchRunner::close() {
  for (auto& evaluation : batch_) {
    evaluation->certificate().share_bounds();
    try {
      evaluation->finish();
    } catch (const DeviceFault& fault) {
      devices_.recover(fault, batch_.size());
    }
    evaluation.reset();
  }
  batch_.clear();
}

}  // namespace nodeveil
