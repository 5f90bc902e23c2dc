#pragma once

#include <gtest/gtest.h>

#include <array>

#include "support/files.hpp"
#include "support/graphs.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil::test {

using Counts = std::array<std::uint64_t, 3>;

inline Counts counts(const Graph& graph) {
  return {graph.nodes(), graph.edges(), graph.max_degree()};
}

inline Graph read(const std::string& bytes, const ReadOptions& options = {},
                  const std::string& name = "g.txt") {
  return Graph::read(Scratch().write(name, bytes), options);
}

inline Graph guess(const std::string& bytes, const std::string& name = "g.txt") {
  return read(bytes, {.guess = true}, name);
}

inline std::string with_flags(const InputError& error) {
  return Refusal::of(error).message().with_flags();
}

template <class Work>
void expect_input_error(const Work& work, const std::string& part) {
  try {
    work();
    ADD_FAILURE() << "accepted, where the error is: " << part;
  } catch (const InputError& error) {
    EXPECT_NE(with_flags(error).find(part), std::string::npos) << error.what();
  }
}

inline void expect_error(const std::string& bytes, const std::string& part,
                         const ReadOptions& options = {}, const std::string& name = "g.txt") {
  SCOPED_TRACE(bytes.substr(0, 80));
  expect_input_error([&] { read(bytes, options, name); }, part);
}

}  // namespace nodeveil::test
