#pragma once

#include <mutex>

#include "options/given.hpp"

namespace nodeveil {

/// A C handle's options. A program may share it among its calls, each of which reads its own, and
/// can unset nothing. So a call refuses only an option that would otherwise serve no call at all.
class SharedOptions {
 public:
  /// Throws `InputError` for an unknown name, or a value of the wrong kind.
  void set(std::string name, const std::string& value);
  void set_members(std::vector<Member> members);

  [[nodiscard]] const options::Texts& given() const { return given_; }
  /// Its execution has the callbacks, and any time limit, counted from now.
  [[nodiscard]] options::Settings settings(options::Command command,
                                           bool graph_has_groups = false) const;
  /// The same for a call on a graph, which was read with the options `at_reading`.
  [[nodiscard]] options::Settings settings(options::Command command, const Graph& graph,
                                           const options::Texts& at_reading) const;
  /// Refuses what no release takes.
  void check_for_release(const options::Settings& settings) const;
  /// Notes that these options have served a call, and so are not lost on the others.
  void mark_used(const options::Texts& used, options::Command command) const;

  Execution callbacks;

 private:
  [[nodiscard]] bool was_used(const std::string& name, options::Command commands) const;

  options::Texts given_;
  std::shared_ptr<const std::vector<Member>> members_;
  mutable std::mutex mutex_;  // Threads may share a handle that none of them sets.
  mutable std::map<std::string, options::Command> users_;
};

}  // namespace nodeveil
