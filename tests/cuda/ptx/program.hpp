#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

// The part of PTX that nvcc emits for our kernels. Anything else is refused by name.

namespace nodeveil::ptx {

enum class Op {
  mov,
  pack,
  unpack,
  cvt,
  ld,
  st,
  add,
  sub,
  mul,
  mul_high,
  mul_wide,
  mad,
  mad_wide,
  div,
  rem,
  min,
  max,
  abs,
  neg,
  sqrt,
  rcp,
  ex2,
  copysign,
  bit_and,
  bit_or,
  bit_xor,
  bit_not,
  shl,
  shr,
  bfi,
  setp,
  selp,
  bra,
  ret,
  block_barrier,
  warp_barrier,
  shuffle_down,
  shuffle_xor,
  shuffle_index
};
enum class Space { global, shared, param };
enum class Rounding { none, nearest, towards_zero, down, up, saturate };

struct Type {
  char kind = 'b';  ///< b, u, s or f. A predicate is one bit.
  unsigned bits = 1;
};

/// A register plus a constant. Register 0 holds 0.
struct Operand {
  std::uint32_t place = 0;
  std::uint64_t constant = 0;
};
enum FixedRegister : std::uint32_t {
  zero,
  thread_index,
  block_index,
  lane_index,
  block_size,
  grid_size,
  first_free
};

struct Instruction {
  Op op = Op::ret;
  Type type;
  Type source_type;  ///< Of a conversion.
  Space space = Space::global;
  Rounding rounding = Rounding::none;
  unsigned width = 1;  ///< Of a vector access.
  /// A comparison holds for these: 1 less, 2 equal, 4 greater, 8 unordered.
  unsigned outcomes = 0;
  std::uint32_t guard = 0;
  bool guard_holds = false;
  std::array<Operand, 6> operands{};
};

struct Kernel {
  struct Parameter {
    std::size_t offset;
    std::size_t bytes;
  };
  std::vector<Parameter> parameters;
  std::vector<Instruction> code;
  std::size_t registers = 0;
  std::size_t shared_bytes = 0;
};

/// `globals` is the text above the first kernel. Throws `std::runtime_error`.
Kernel parse_kernel(const std::string& globals, const std::string& text);

}  // namespace nodeveil::ptx
