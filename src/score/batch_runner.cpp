#include "score/batch_runner.hpp"

#include <utility>

#include "nodeveil/error.hpp"

namespace nodeveil {

BatchRunner::BatchRunner(Backend& backend, Program& program, Execution execution)
    : backend_(backend), program_(program), execution_(std::move(execution)) {}

void BatchRunner::open(const std::vector<Query>& queries) {
  batch_.clear();
  for (const Query query : queries) batch_.push_back(program_.start(query));
  progress_.candidates += queries.size();
}

void BatchRunner::narrow(const std::vector<bool>& marked) {
  if (execution_.cancelled && execution_.cancelled()) throw Cancelled();
  std::vector<Evaluation*> running;
  for (std::size_t index = 0; index < batch_.size(); ++index) {
    if (marked[index]) running.push_back(batch_[index].get());
  }
  std::vector<Lane*> lanes(running.size());
  backend_.for_each_lane(running.size(), [&](std::size_t i) { lanes[i] = running[i]->prepare(); });
  progress_.iterations += advance(backend_, lanes);
  backend_.for_each_lane(running.size(), [&](std::size_t i) { running[i]->certify(); });

  progress_.gap = 0;
  for (const Evaluation* one : running) progress_.gap = std::max(progress_.gap, one->gap());
  if (execution_.progress) execution_.progress(progress_);
}

void BatchRunner::narrow_while(const std::function<bool(Bracket)>& too_wide) {
  while (true) {
    std::vector<bool> marked;
    for (const auto& evaluation : batch_) marked.push_back(too_wide(evaluation->bracket()));
    if (std::find(marked.begin(), marked.end(), true) == marked.end()) return;
    narrow(marked);
  }
}

void BatchRunner::close() {
  for (auto& evaluation : batch_) {
    evaluation->bank();
    evaluation.reset();
  }
  batch_.clear();
}

}  // namespace nodeveil
