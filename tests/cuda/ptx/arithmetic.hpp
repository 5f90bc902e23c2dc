#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "program.hpp"

// What each instruction computes. A register holds its bits in the low end of a word.

namespace nodeveil::ptx {

using Word = std::uint64_t;

inline Word cut(Word value, unsigned bits) {
  return bits >= 64 ? value : value & ((Word{1} << bits) - 1);
}
inline Word extended(Word value, Type type) {
  if (type.kind != 's') return cut(value, type.bits);
  return static_cast<Word>(static_cast<std::int64_t>(value << (64 - type.bits)) >>
                           (64 - type.bits));
}
inline Word word_of(float value) { return std::bit_cast<std::uint32_t>(value); }
inline Word word_of(double value) { return std::bit_cast<Word>(value); }
inline float single_of(Word word) { return std::bit_cast<float>(static_cast<std::uint32_t>(word)); }

template <class Number>
Word compare(const Instruction& step, Number a, Number b) {
  const unsigned outcome = a < b ? 1 : (a == b ? 2 : (a > b ? 4 : 8));
  return (step.outcomes & outcome) != 0 ? 1 : 0;
}

template <class Real>
Word real_result(const Instruction& step, Real a, Real b, Real c) {
  switch (step.op) {
    case Op::add:
      return word_of(a + b);
    case Op::sub:
      return word_of(a - b);
    case Op::mul:
      return word_of(a * b);
    case Op::mad:
      return word_of(std::fma(a, b, c));
    case Op::div:
      return word_of(a / b);
    case Op::min:
      return word_of(std::fmin(a, b));
    case Op::max:
      return word_of(std::fmax(a, b));
    case Op::abs:
      return word_of(std::abs(a));
    case Op::neg:
      return word_of(-a);
    case Op::sqrt:
      return word_of(std::sqrt(a));
    case Op::rcp:
      return word_of(1 / a);
    case Op::ex2:
      return word_of(std::exp2(a));
    case Op::copysign:
      return word_of(std::copysign(b, a));
    case Op::setp:
      return compare(step, a, b);
    default:
      throw std::runtime_error("an instruction that takes no real numbers");
  }
}

/// `Whole` is wide enough for any product, and signed as the instruction is.
template <class Whole>
Word whole_result(const Instruction& step, Whole a, Whole b, Word c, Word d, Word shift) {
  const unsigned bits = step.type.bits;
  const auto fit = [&](Whole value) { return cut(static_cast<Word>(value), bits); };
  switch (step.op) {
    case Op::add:
      return fit(a + b);
    case Op::sub:
      return fit(a - b);
    case Op::mul:
      return fit(a * b);
    case Op::mul_high:
      return fit(a * b >> bits);
    case Op::mul_wide:
      return cut(static_cast<Word>(a * b), 2 * bits);
    case Op::mad:
      return cut(fit(a * b) + c, bits);
    case Op::mad_wide:
      return cut(static_cast<Word>(a * b) + c, 2 * bits);
    case Op::div:
      return fit(b == 0 ? ~Whole{0} : a / b);
    case Op::rem:
      return fit(b == 0 ? a : a % b);
    case Op::min:
      return fit(std::min(a, b));
    case Op::max:
      return fit(std::max(a, b));
    case Op::abs:
      return fit(a > 0 ? a : -a);
    case Op::neg:
      return fit(-a);
    case Op::bit_and:
      return fit(a & b);
    case Op::bit_or:
      return fit(a | b);
    case Op::bit_xor:
      return fit(a ^ b);
    case Op::bit_not:
      return fit(~a);
    case Op::shl:
      return shift >= bits ? 0 : cut(static_cast<Word>(a) << shift, bits);
    case Op::shr:
      return fit(a >> std::min<Word>(shift, bits));
    case Op::bfi: {
      const Word field = cut(~Word{0}, static_cast<unsigned>(d)) << c;
      return cut((fit(b) & ~field) | (fit(a) << c & field), bits);
    }
    case Op::setp:
      return compare(step, a, b);
    default:
      throw std::runtime_error("an instruction that takes no whole numbers");
  }
}

inline Word converted(const Instruction& step, Word word) {
  const Type from = step.source_type;
  const Type to = step.type;
  if (from.kind != 'f' && to.kind != 'f') return cut(extended(word, from), to.bits);
  long double value =
      from.kind == 'f'   ? (from.bits == 32 ? single_of(word) : std::bit_cast<double>(word))
      : from.kind == 's' ? static_cast<long double>(static_cast<std::int64_t>(extended(word, from)))
                         : static_cast<long double>(cut(word, from.bits));
  switch (step.rounding) {
    case Rounding::nearest:
      value = std::nearbyint(value);
      break;
    case Rounding::towards_zero:
      value = std::trunc(value);
      break;
    case Rounding::down:
      value = std::floor(value);
      break;
    case Rounding::up:
      value = std::ceil(value);
      break;
    case Rounding::saturate:
      value = value > 0 ? std::min(value, 1.0L) : 0;
      break;
    case Rounding::none:
      break;
  }
  if (to.kind == 'f')
    return to.bits == 32 ? word_of(static_cast<float>(value)) : word_of(static_cast<double>(value));
  const long double limit = std::ldexp(1.0L, static_cast<int>(to.bits) - (to.kind == 's' ? 1 : 0));
  value = std::isnan(value) ? 0 : std::clamp(value, to.kind == 's' ? -limit : 0, limit - 1);
  return cut(static_cast<Word>(static_cast<__int128>(value)), to.bits);
}

inline Word result_of(const Instruction& step, Word a, Word b, Word c, Word d) {
  const Type type = step.type;
  if (type.kind == 'f' && type.bits == 32)
    return real_result(step, single_of(a), single_of(b), single_of(c));
  if (type.kind == 'f')
    return real_result(step, std::bit_cast<double>(a), std::bit_cast<double>(b),
                       std::bit_cast<double>(c));
  if (type.kind != 's')
    return whole_result<unsigned __int128>(step, cut(a, type.bits), cut(b, type.bits), c, d,
                                           cut(b, 32));
  return whole_result<__int128>(step, static_cast<std::int64_t>(extended(a, type)),
                                static_cast<std::int64_t>(extended(b, type)), c, d, cut(b, 32));
}

}  // namespace nodeveil::ptx
