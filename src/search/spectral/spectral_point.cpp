#include "search/spectral/spectral_point.hpp"

#include "search/spectral/shift_search.hpp"

namespace nodeveil {

Bracket certify_densely(const Threads& threads, SpectralCertificate& certificate,
                        const SpectralPoint& point) {
  certificate.offer_remover(point.remover);
  certificate.offer_testers(point.testers, point.first_share);

  std::array<double, 3> bounds{};
  threads.share_out(3, [&](std::size_t part) {
    const ReplyProblem problem =
        part < 2 ? certificate.tester_reply(part) : certificate.remover_reply();
    const DenseHint hint =
        dense_hint(problem, part < 2 ? point.tester_multipliers[part] : point.remover_multipliers,
                   point.search_steps);
    bounds[part] = part < 2 ? certificate.check_tester_reply(part, hint)
                            : certificate.check_remover_reply(hint);
  });
  return {bounds[2], std::max(bounds[0], bounds[1])};
}

std::vector<double> removed_shares(const Strategy& remover, std::size_t nodes) {
  const MomentPair pair(remover, nodes);
  std::vector<double> removed(nodes);
  for (std::size_t node = 0; node < nodes; ++node) removed[node] = 1 - pair.kept(node);
  return removed;
}

}  // namespace nodeveil
