#pragma once

#include "options/table.hpp"

// From the options' texts to a command's settings. Each function throws `OptionError`.
namespace nodeveil::options {

/// Reads the options that this command takes, and passes over the others.
Settings settings_of(const Texts& given, Command command, FrontEnd front_end);

/// For options that were given to this command alone: it must take them all, by all their rules.
void check_rules(const Texts& given, Command command, FrontEnd front_end);

/// For options that several calls share. None can be unset, so one may be left over from another
/// call: it is refused only if what it needs was never set.
void check_shared_rules(const Texts& given, Command command);

/// Sets an option of the library, if any command can read this text as its value.
void set_shared(Texts& given, const std::string& name, const std::string& text);

}  // namespace nodeveil::options
