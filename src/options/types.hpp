#pragma once

#include <functional>

#include "options/settings.hpp"
#include "options/value.hpp"
#include "report/names.hpp"

// The types of options. Each takes the function that keeps its value in the settings.
namespace nodeveil::options {

/// How the tool takes a value. The library takes a text for each, and yes or no for a switch.
enum class Syntax {
  bare_switch,      ///< --json
  answered_switch,  ///< --two-sided, or --two-sided no
  single,
  list,       ///< With commas. Given again, it grows.
  repeatable  ///< Each time that it is given, its value is kept.
};

template <class Kept>
using Keep = std::function<void(Settings&, const Kept&)>;

struct Type {
  Syntax syntax = Syntax::single;
  std::string placeholder;  ///< In the help. Bash completes the choices of one that has bars.
  Range range;
  Keep<Value> keep;
};

inline Type text(std::string placeholder, const Keep<std::string>& keep,
                 Syntax syntax = Syntax::single) {
  return {syntax, std::move(placeholder), {}, [keep](Settings& to, const Value& value) {
            keep(to, value.text);
          }};
}

inline Type output_file(std::string placeholder, const Keep<std::string>& keep) {
  return {Syntax::single, std::move(placeholder), {}, [keep](Settings& to, const Value& value) {
            if (value.text.empty()) throw OptionError(flag(value.option) + " needs a file's name");
            keep(to, value.text);
          }};
}

inline Type number(std::string placeholder, Range range, const Keep<double>& keep) {
  return {Syntax::single, std::move(placeholder), range,
          [keep](Settings& to, const Value& value) { keep(to, value.number()); }};
}

inline Type whole(std::string placeholder, Range range, const Keep<std::uint64_t>& keep) {
  return {Syntax::single, std::move(placeholder), range,
          [keep](Settings& to, const Value& value) { keep(to, value.whole()); }};
}

inline Type words(std::string placeholder, const Keep<std::vector<std::string>>& keep) {
  return {Syntax::list, std::move(placeholder), {}, [keep](Settings& to, const Value& value) {
            keep(to, value.words());
          }};
}

inline Type numbers(std::string placeholder, const Keep<std::vector<double>>& keep) {
  return {Syntax::list, std::move(placeholder), {}, [keep](Settings& to, const Value& value) {
            keep(to, value.numbers());
          }};
}

template <class Choice>
Type choice(const Names<Choice>& names, const std::type_identity_t<Keep<Choice>>& keep) {
  return {Syntax::single, listed(names), {}, [names, keep](Settings& to, const Value& value) {
            keep(to, parse_choice("--" + value.option, value.text, names));
          }};
}

inline Type answer(Syntax syntax, const Keep<bool>& keep) {
  Type type = choice(answer_names(), keep);
  type.syntax = syntax;
  return type;
}

}  // namespace nodeveil::options
