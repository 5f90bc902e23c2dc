#pragma once

#include <memory>

#include "nodeveil/score.hpp"
#include "trusted/certify/proved.hpp"

namespace nodeveil {

struct Query {
  double parameter = 0;  ///< The cap, or the tolerance.
  double edges = 0;
};

/// All that has been proved about the score of one candidate. A search offers it plain numbers,
/// which may be anything, and it keeps the bounds that they prove.
class Certificate {
 public:
  Certificate(const Certificate&) = delete;
  Certificate& operator=(const Certificate&) = delete;
  virtual ~Certificate() = default;

  [[nodiscard]] ProvedBracket proved() const { return proved_; }
  [[nodiscard]] Bracket bracket() const { return {proved_.lower.value(), proved_.upper.value()}; }
  [[nodiscard]] double gap() const { return proved_.upper.value() - proved_.lower.value(); }

  /// Raises the certifier's floor with what was proved here. One thread at a time may call it.
  virtual void share_bounds() = 0;

 private:
  friend CapCertificate;
  friend SpectralCertificate;
  Certificate() = default;

  ProvedBracket proved_;
};

/// One score on one graph, with the lower bounds that hold beyond their own candidates.
class Certifier {
 public:
  virtual ~Certifier() = default;

  /// Holds at every edge count from `first` to `last`.
  [[nodiscard]] virtual ProvedLower floor(double parameter, double first, double last) const = 0;
  /// The certificate must not outlive the certifier.
  virtual std::shared_ptr<Certificate> start(Query query) = 0;
};

}  // namespace nodeveil
