// What a program that links the library may rely on.

#include <gtest/gtest.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <csignal>
#include <future>

#include "support/graphs.hpp"

namespace nodeveil::test {
namespace {

TEST(Hosting, ThreadsShareAGraphInSilence) {
  const Graph graph = generate({.nodes = 60, .degree = 12, .seed = 1});
  const auto release = [&](std::uint64_t seed) {
    return estimate(graph, {1, seed % 2 == 0 ? Model::any : Model::erdos_renyi, seed}, {2}).edges;
  };
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  std::vector<std::future<std::uint64_t>> running;
  while (running.size() < 6)
    running.push_back(std::async(std::launch::async, release, running.size()));
  std::vector<std::uint64_t> together(running.size());
  std::ranges::transform(running, together.begin(), [](auto& one) { return one.get(); });
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  for (std::uint64_t seed = 0; seed < together.size(); ++seed)
    EXPECT_EQ(together[seed], release(seed));
  EXPECT_EQ(std::signal(SIGPIPE, SIG_DFL), SIG_DFL);
}

TEST(Hosting, AForkedChildDoesNotWaitForThreadsThatItsHostStarted) {
  int started = 0;
#pragma omp parallel num_threads(2) reduction(+ : started)
  ++started;
  ASSERT_EQ(started, 2);
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    estimate(generate({.nodes = 80, .degree = 12, .seed = 1}), {1, Model::erdos_renyi}, {2});
    _exit(0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

TEST(Hosting, AForkedChildNeitherHangsNorRepeatsItsParent) {
  const Graph graph = generate({.nodes = 2000, .degree = 6, .seed = 1});
  // Three releases agree by chance less than once in a million.
  const auto releases = [&] {
    std::array<std::uint64_t, 3> edges{};
    for (std::uint64_t& count : edges) count = estimate(graph, {0.1}, {2}).edges;
    return edges;
  };
  releases();
  using Drawn = decltype(releases());
  auto* shared = static_cast<Drawn*>(
      mmap(nullptr, sizeof(Drawn), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    *shared = releases();
    _exit(0);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  EXPECT_NE(*shared, releases());
  munmap(shared, sizeof(Drawn));
}

}  // namespace
}  // namespace nodeveil::test
