#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "nodeveil/execution.hpp"

namespace nodeveil {

struct SdpData;

/// Minimise c . x subject to X = sum x_i F_i - F_0 being PSD. Its dual is to maximise <F_0, Y> over
/// PSD Y with <F_i, Y> = c_i. It is immutable, and copies share their storage.
class NODEVEIL_API Sdp {
 public:
  /// Reads the SDPA sparse format, plain or compressed. "-" is standard input.
  static Sdp read(const std::string& path);

 private:
  friend struct SdpData;
  explicit Sdp(std::shared_ptr<const SdpData> data) : data_(std::move(data)) {}

  std::shared_ptr<const SdpData> data_;
};

struct SolveOptions {
  double accuracy = 1e-4;  ///< For both relative residuals and the relative gap.
  /// In seconds. At the limit, the best point so far comes back as `not_converged`.
  std::optional<double> time_limit = std::nullopt;
  Reserved reserved = {};
};

enum class SolveStatus { optimal, primal_infeasible, dual_infeasible, not_converged };

constexpr const char* name(SolveStatus status) {
  constexpr std::array names{"optimal", "primal_infeasible", "dual_infeasible", "not_converged"};
  return names.at(static_cast<std::size_t>(status));
}

/// One block of X and of Y.
struct SolutionBlock {
  std::uint64_t order = 0;
  bool diagonal = false;      ///< If so each matrix is its diagonal, and otherwise all its entries.
  std::vector<double> slack;  ///< X
  std::vector<double> dual;   ///< Y
};

/// Not private. For an infeasible problem the point is the certificate, and the figures are NaN:
/// Y with <F_0, Y> = 1 if it is the primal, or x and X with c . x = -1 if it is the dual.
struct Solution {
  SolveStatus status = SolveStatus::not_converged;
  double objective = 0;       ///< c . x
  double dual_objective = 0;  ///< <F_0, Y>
  double primal_residual = 0;
  double dual_residual = 0;
  double gap = 0;
  std::uint64_t iterations = 0;
  std::vector<double> variables;  ///< x
  std::vector<SolutionBlock> blocks;
  Reserved reserved = {};

  /// Writes x on one line, then `1 block row column value` for X and `2 ...` for Y, as CSDP does.
  NODEVEIL_API void write(const std::string& path) const;
};

/// Throws `InputError` for a value out of range. Reads no data.
NODEVEIL_API void validate(const SolveOptions& options);

NODEVEIL_API Solution solve(const Sdp& sdp, const SolveOptions& options = {},
                            const Execution& execution = {});

}  // namespace nodeveil
