#include "trusted/release/options.hpp"

#include "trusted/reserved.hpp"

namespace nodeveil {

EstimateOptions& EstimateOptions::set_confidence(double confidence) {
  change<AddedEstimateOptions>(reserved).confidence = confidence;
  return *this;
}

EstimateOptions& EstimateOptions::set_cap(std::uint64_t cap) {
  change<AddedEstimateOptions>(reserved).cap = cap;
  return *this;
}

EstimateOptions& EstimateOptions::set_groups(const Groups& groups) {
  change<AddedEstimateOptions>(reserved).groups = groups;
  return *this;
}

EstimateOptions& EstimateOptions::set_ledger(const std::string& path) {
  change<AddedEstimateOptions>(reserved).ledger = path;
  return *this;
}

EstimateOptions& EstimateOptions::set_certify_on(CertifyOn place) {
  change<AddedEstimateOptions>(reserved).certify_on = place;
  return *this;
}

}  // namespace nodeveil
