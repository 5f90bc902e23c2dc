#pragma once

#include <optional>

#include "trusted/certify/cap/cap_bounds.hpp"
#include "trusted/certify/certificate.hpp"

namespace nodeveil {

/// The cap program of one shape. A query's parameter is the cap.
class CapCertifier final : public Certifier {
 public:
  CapCertifier(std::shared_ptr<KnownGraph> graph, CapShape shape)
      : graph_(std::move(graph)), shape_(shape) {}

  [[nodiscard]] ProvedLower floor(double cap, double first, double last) const override;
  std::shared_ptr<Certificate> start(Query query) override;

  [[nodiscard]] const DegreeRanking& ranking() const { return graph_->ranking(); }
  /// For a search whose bracket cannot close. All that was proved still holds.
  void enlarge_core() { graph_->enlarge(); }

 private:
  friend CapCertificate;
  [[nodiscard]] CapQuery query_at(double cap, double edges) const;

  std::shared_ptr<KnownGraph> graph_;
  CapShape shape_;
  std::vector<CapLine> lines_;
};

class CapCertificate final : public Certificate {
 public:
  CapCertificate(CapCertifier& certifier, Query query);

  // Each returns what it found, to steer the search. A set must be of the certifier's graph.
  CapLowerBound check_dual(const WorkingSet& set, CapDual dual);
  CapUpperBound check_primal(const WorkingSet& set, CapPrimal primal);
  void share_bounds() override;

  [[nodiscard]] CapQuery query() const { return query_; }

 private:
  void require_own(const WorkingSet& set) const;

  CapCertifier& certifier_;
  CapQuery query_;
  std::optional<CapLine> best_line_;
};

}  // namespace nodeveil
