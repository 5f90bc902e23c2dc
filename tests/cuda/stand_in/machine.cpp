#include "machine.hpp"

#include <algorithm>
#include <cstdlib>

namespace nodeveil::stand_in {
namespace {

const Allocation* holder(const void* data, std::size_t bytes) {
  const auto* first = static_cast<const std::byte*>(data);
  auto found = machine().allocations.upper_bound(first);
  if (found == machine().allocations.begin()) return nullptr;
  --found;
  return first + bytes <= found->first + found->second.bytes ? &found->second : nullptr;
}

int gpus_from_environment() {
  const char* cards = std::getenv("STAND_IN_GPUS");  // NOLINT(concurrency-mt-unsafe)
  return cards != nullptr ? std::stoi(cards) : 0;
}

}  // namespace

Machine& machine() {
  static Machine only{.setup = {.cards = gpus_from_environment()}};
  return only;
}

int& current_gpu() {
  thread_local int card = 0;
  return card;
}

void plug_in(const Setup& setup) {
  const std::scoped_lock lock(machine().mutex);
  machine().setup = setup;
  machine().counts = {.live_bytes = machine().counts.live_bytes};
  machine().faulted = machine().reported = false;
}

Counts counts() {
  const std::scoped_lock lock(machine().mutex);
  return machine().counts;
}

Rules::Rules(const char* call, cudaStream_t stream) : call_(call) {
  need(stream != nullptr, "the default stream would make every other wait");
  need(stream == nullptr || stream->card == current_gpu(), "its card must be the current one");
}

Rules& Rules::need(bool holds, const char* rule) {
  if (holds) return *this;
  const std::scoped_lock lock(machine().mutex);
  machine().counts.broken_rules.push_back(std::string(call_) + ": " + rule);
  kept_ = false;
  return *this;
}

Rules& Rules::on_gpu(const void* data, std::size_t bytes, const char* name) {
  const std::scoped_lock lock(machine().mutex);
  const Allocation* allocation = holder(data, bytes);
  if (bytes == 0 || (allocation != nullptr && allocation->card == current_gpu())) return *this;
  return need(false, (std::string(name) + " must lie in the card's memory").c_str());
}

Rules& Rules::on_host(const void* data, const char* name) {
  const std::scoped_lock lock(machine().mutex);
  if (data != nullptr && holder(data, 1) == nullptr) return *this;
  return need(false, (std::string(name) + " must lie in the host's memory").c_str());
}

Rules& Rules::apart(const void* input, std::size_t input_bytes, const void* output,
                    std::size_t output_bytes) {
  const auto* read = static_cast<const std::byte*>(input);
  const auto* written = static_cast<const std::byte*>(output);
  return need(read + input_bytes <= written || written + output_bytes <= read,
              "the output must not overlap an input");
}

bool launch(cudaStream_t stream, std::size_t threads) {
  if (!Rules("a launch", stream).kept()) return false;
  const std::scoped_lock lock(machine().mutex);
  Counts& seen = machine().counts;
  seen.widest_launch = std::max(seen.widest_launch, threads);
  seen.launches_by_gpu.resize(machine().setup.cards);
  ++seen.launches_by_gpu.at(stream->card);
  if (++seen.launches == machine().setup.faulty_launch) machine().faulted = true;
  return !machine().faulted;
}

bool is_broken() {
  const std::scoped_lock lock(machine().mutex);
  return machine().reported;
}

}  // namespace nodeveil::stand_in
