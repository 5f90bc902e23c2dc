#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "support/files.hpp"

namespace nodeveil::test {

class Tool : public testing::Test {
 protected:
  /// Runs a shell line in the scratch folder, with the tool in $NODEVEIL. Returns its status.
  int shell(const std::string& line) {
    const std::string script = "cd '" + scratch.path("") +
                               "' && export NODEVEIL='" TOOL_PATH "' && (" + line +
                               ") </dev/null >out 2>err";
    const int status = std::system(script.c_str());  // NOLINT(cert-env33-c,concurrency-mt-unsafe)
    out = contents(scratch.path("out"));
    err = contents(scratch.path("err"));
    return WEXITSTATUS(status);
  }
  int run(const std::string& arguments) { return shell("\"$NODEVEIL\" " + arguments); }

  nlohmann::json json(const std::string& arguments) {
    EXPECT_EQ(run(arguments + " --json --quiet"), 0) << err;
    EXPECT_EQ(err, "");
    return nlohmann::json::parse(out);
  }

  void expect_refusal(const std::string& arguments, const std::string& cause) {
    EXPECT_EQ(run(arguments), 2) << arguments;
    EXPECT_NE(err.find(cause), std::string::npos) << arguments << ": " << err;
    EXPECT_EQ(out, "");
  }

  Scratch scratch;
  std::string path = scratch.write("path.txt", "a b\nb c\nc d\nd c\n");
  std::string out;
  std::string err;
};

}  // namespace nodeveil::test
