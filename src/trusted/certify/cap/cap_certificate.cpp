#include "trusted/certify/cap/cap_certificate.hpp"

#include <stdexcept>

namespace nodeveil {

CapQuery CapCertifier::query_at(double cap, double edges) const {
  const auto nodes = static_cast<double>(graph_->nodes());
  return {cap, shape_.discount, edges,
          shape_.imputes ? std::optional(2 * edges / nodes) : std::nullopt};
}

ProvedLower CapCertifier::floor(double cap, double first, double last) const {
  ProvedLower best;
  for (const CapLine& line : lines_)
    best.raise(ProvedLower(line.over(query_at(cap, first), query_at(cap, last))));
  return best;
}

std::shared_ptr<Certificate> CapCertifier::start(Query query) {
  return std::make_shared<CapCertificate>(*this, query);
}

CapCertificate::CapCertificate(CapCertifier& certifier, Query query)
    : certifier_(certifier), query_(certifier.query_at(query.parameter, query.edges)) {
  proved_.lower = certifier.floor(query_.cap, query_.edges, query_.edges);
  proved_.upper = ProvedUpper(remove_all_bound(certifier.ranking(), query_));
}

void CapCertificate::require_own(const WorkingSet& set) const {
  if (!certifier_.graph_->owns(set.ranking)) throw std::logic_error("a set of another graph");
}

CapLowerBound CapCertificate::check_dual(const WorkingSet& set, CapDual dual) {
  require_own(set);
  CapLowerBound found = certify_lower(set, query_, std::move(dual));
  const ProvedLower bound(found.line.at(query_));
  if (bound.value() > proved_.lower.value()) best_line_ = found.line;
  proved_.lower.raise(bound);
  return found;
}

CapUpperBound CapCertificate::check_primal(const WorkingSet& set, CapPrimal primal) {
  require_own(set);
  CapUpperBound found = certify_upper(set, query_, std::move(primal));
  proved_.upper.lower(ProvedUpper(found.value));
  return found;
}

void CapCertificate::share_bounds() {
  if (best_line_) certifier_.lines_.push_back(*best_line_);
  best_line_.reset();
}

}  // namespace nodeveil
