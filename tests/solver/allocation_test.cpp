#include <dlfcn.h>
#include <gtest/gtest.h>

#include <atomic>
#include <cstring>

#include "search/spectral/spectral_game.hpp"
#include "support/graphs.hpp"

namespace {
std::atomic<bool> counting{false};
std::atomic<long> allocations{0};

/// Some of OpenBLAS's AVX-512 kernels take scratch memory inside a call, which no caller can avoid.
bool is_in_blas(const void* address) {
  Dl_info found{};
  return dladdr(address, &found) != 0 && std::strstr(found.dli_fname, "libopenblas") != nullptr;
}
}  // namespace

// Replacing malloc counts for operator new, Eigen, OpenMP and LAPACKE alike.
extern "C" void* __libc_malloc(std::size_t size);  // NOLINT(*-reserved-*,cert-dcl*,*-naming)
extern "C" void* malloc(std::size_t size) noexcept {
  if (counting && !is_in_blas(__builtin_return_address(0))) ++allocations;
  return __libc_malloc(size);
}

namespace nodeveil::test {
namespace {

void expect_no_allocation(Program& program, Query query) {
  counting = true;
  const long at_start = allocations;
  const auto evaluation = program.start(query);
  AdmmSolver* solver = nullptr;
  while ((solver = evaluation->prepare()) == nullptr) evaluation->certify();
  solver->advance();
  const long once_running = allocations;
  for (int round = 0; round < 5; ++round) solver->advance();
  counting = false;
  EXPECT_EQ(allocations - once_running, 0);
  EXPECT_GT(once_running, at_start);
}

TEST(FactorKernels, ASweepAllocatesNothing) {
  const Graph graph = generate({.nodes = 3000, .degree = 20, .seed = 1});
  const auto allocated_in = [&](std::uint64_t sweeps) {
    SpectralGame game(
        std::make_shared<FactorDevice>(cpu(1).cpu(), sparse_graph(Adjacency::of(graph))),
        {15, 30000});
    game.play(1);
    const long before = allocations;
    counting = true;
    game.play(sweeps);
    counting = false;
    return allocations - before;
  };
  EXPECT_EQ(allocated_in(20), allocated_in(1));
}

TEST(AdmmSolver, AnIterationAllocatesNothing) {
  for (const int threads : {1, 2}) {
    Devices devices = cpu(threads, Solver::admm);
    for (const std::uint64_t nodes : {40, 300}) {
      const Graph graph = generate({.nodes = nodes, .degree = 20, .seed = 1});
      const double edges = static_cast<double>(graph.edges());
      expect_no_allocation(cap_scoring(devices, graph, 0.9).program(), {15, edges});
      expect_no_allocation(spectral_scoring(devices, graph).program(), {18, edges});
    }
  }
}

}  // namespace
}  // namespace nodeveil::test
