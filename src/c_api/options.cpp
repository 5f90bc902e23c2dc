#include <charconv>

#include "c_api/handles.hpp"
#include "ledger/ledger_file.hpp"
#include "trusted/release/validation.hpp"

using namespace nodeveil;

namespace {

options::Command command_named(const char* name) {
  using enum options::Command;
  const Names<options::Command> names{{"convert", convert},
                                      {"estimate", estimate},
                                      {"generate", generate},
                                      {"inspect", inspect},
                                      {"ledger_create", create_ledger},
                                      {"plan", plan},
                                      {"read", read},
                                      {"robust", robust},
                                      {"score", score},
                                      {"solve", solve}};
  if (!names.contains(required(name, "command")))
    throw InputError(std::string("the command is one of ").append(listed(names)) + ", not '" +
                     name + "'");
  return names.at(name);
}

}  // namespace

nodeveil_status nodeveil_options_new(nodeveil_options** options) {
  return guarded([&] {
    *required(options, "the place for the result") = nullptr;
    *options = std::make_unique<nodeveil_options>().release();
  });
}

nodeveil_status nodeveil_options_set(nodeveil_options* options, const char* name,
                                     const char* value) {
  return guarded(
      [&] { required(options, "options")->set(required(name, "name"), required(value, "value")); });
}

nodeveil_status nodeveil_options_set_number(nodeveil_options* options, const char* name,
                                            double value) {
  std::array<char, 400> text{};  // With no exponent, so that a whole number reads as one.
  std::to_chars(text.data(), &text.back(), value, std::chars_format::fixed);
  return nodeveil_options_set(options, name, text.data());
}

nodeveil_status nodeveil_options_set_members(nodeveil_options* options, const char* const* ids,
                                             const char* const* groups, size_t count) {
  return guarded([&] {
    std::vector<Member> members;
    for (size_t at = 0; at < count; ++at)
      members.push_back({required(required(ids, "ids")[at], "an id"),
                         required(required(groups, "groups")[at], "a group")});
    required(options, "options")->set_members(std::move(members));
  });
}

nodeveil_status nodeveil_options_on_progress(nodeveil_options* options,
                                             void (*callback)(void*, uint64_t, uint64_t, double),
                                             void* context) {
  return guarded([&] {
    required(options, "options")->callbacks.progress = [=](const Progress& now) {
      if (callback != nullptr) callback(context, now.candidates, now.iterations, now.gap);
    };
  });
}

nodeveil_status nodeveil_options_on_cancel(nodeveil_options* options, int (*callback)(void*),
                                           void* context) {
  return guarded([&] {
    required(options, "options")->callbacks.cancelled = [=] {
      return callback != nullptr && callback(context) != 0;
    };
  });
}

nodeveil_status nodeveil_options_on_warning(nodeveil_options* options,
                                            void (*callback)(void*, const char*), void* context) {
  return guarded([&] {
    required(options, "options")->callbacks.warning = [=](const std::string& text) {
      if (callback != nullptr) callback(context, text.c_str());
    };
  });
}

nodeveil_status nodeveil_option_name(const char* command, size_t index, const char** name) {
  return guarded([&] {
    const auto taken = options_of(command_named(command), options::FrontEnd::library);
    *required(name, "name") = index < taken.size() ? taken[index]->name.c_str() : nullptr;
  });
}

nodeveil_status nodeveil_options_check(const nodeveil_options* options, const char* command) {
  return guarded([&] {
    const options::Command named = command_named(command);
    check_rules(shared(options).given(), named, options::FrontEnd::library);
    if (named != options::Command::estimate || !shared(options).given().contains("ledger")) return;
    const options::Settings settings = shared(options).settings(named);
    validate_epsilon(settings.estimate.epsilon);
    LedgerFile(settings.ledger.value_or(""), settings.execution.cancelled)
        .require(settings.estimate.epsilon);
  });
}

void nodeveil_options_free(nodeveil_options* options) { delete options; }
