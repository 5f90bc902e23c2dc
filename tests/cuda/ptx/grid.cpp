#include "grid.hpp"

#include <cstring>
#include <optional>

#include "arithmetic.hpp"
#include "machine.hpp"

namespace nodeveil::ptx {
namespace {

void require(bool holds, const char* fault) {
  if (!holds) throw std::runtime_error(fault);
}

class Block {
 public:
  Block(const Kernel& kernel, unsigned threads, std::span<const std::byte> parameters)
      : kernel_(kernel),
        parameters_(parameters),
        registers_(kernel.registers * threads),
        threads_(threads),
        shared_(kernel.shared_bytes),
        writes_(kernel.shared_bytes / 4 + 1),
        reads_(writes_) {}

  void run(unsigned index, unsigned blocks) {
    ++barriers_;
    for (unsigned at = 0; at < threads_.size(); ++at) {
      threads_[at] = {&registers_[at * kernel_.registers], kernel_.code.data()};
      std::ranges::copy(
          std::array<Word, first_free>{0, at, index, at % 32, threads_.size(), blocks},
          threads_[at].registers);
      advance(at);
    }
    while (!std::ranges::all_of(threads_,
                                [](const Thread& thread) { return thread.next->op == Op::ret; })) {
      bool moved = false;
      for (unsigned at = 0; at < threads_.size(); ++at) {
        while (meet_in_warp(at)) moved = true;
      }
      if (moved) continue;
      ++barriers_;
      for (unsigned at = 0; at < threads_.size(); ++at) {
        if (threads_[at].next->op == Op::ret) continue;
        require(threads_[at].next->op == Op::block_barrier, "some lanes of a warp wait for ever");
        ++threads_[at].next;
        advance(at);
      }
    }
  }

 private:
  struct Thread {
    Word* registers = nullptr;
    const Instruction* next = nullptr;
    unsigned warp_barriers = 0;
    Word met = 0;  ///< The lanes at its last one.

    [[nodiscard]] Word value(std::size_t at) const {
      return registers[next->operands[at].place] + next->operands[at].constant;
    }
    [[nodiscard]] Word& target(std::size_t at) const { return registers[next->operands[at].place]; }
  };
  /// The last access to a word of shared memory.
  struct Touch {
    unsigned thread = 0;
    unsigned barriers = 0;
    unsigned warp_barriers = 0;
  };

  [[nodiscard]] bool is_ordered(Touch earlier, unsigned thread) const {
    const bool met = earlier.thread / 32 == thread / 32 &&
                     (threads_[thread].met >> earlier.thread % 32 & 1) != 0;
    return earlier.thread == thread || earlier.barriers < barriers_ ||
           (met && earlier.warp_barriers < threads_[earlier.thread].warp_barriers);
  }

  std::byte* memory_at(const Instruction& step, Word address, unsigned thread) {
    const std::size_t bytes = std::size_t{step.width} * step.type.bits / 8;
    require(address % bytes == 0, "an access is misaligned");
    if (step.space == Space::param) {
      require(address + bytes <= parameters_.size(), "a read is outside the parameters");
      return const_cast<std::byte*>(parameters_.data() + address);
    }
    if (step.space == Space::shared) {
      require(address + bytes <= shared_.size(), "an access is outside shared memory");
      for (std::size_t word = address / 4; 4 * word < address + bytes; ++word) {
        require(is_ordered(writes_[word], thread) &&
                    (step.op == Op::ld || is_ordered(reads_[word], thread)),
                "two threads race in shared memory");
        (step.op == Op::ld ? reads_ : writes_)[word] = {thread, barriers_,
                                                        threads_[thread].warp_barriers};
      }
      return &shared_[address];
    }
    auto* first = reinterpret_cast<std::byte*>(address);  // NOLINT(performance-no-int-to-ptr)
    const auto& allocations = stand_in::machine().allocations;
    auto holder = allocations.upper_bound(first);
    require(holder != allocations.begin() &&
                (--holder, first + bytes <= holder->first + holder->second.bytes),
            "an access is outside the card's allocations");
    return first;
  }

  /// Runs a thread until it ends, or must meet others.
  void advance(unsigned index) {
    for (Thread& thread = threads_[index];; ++thread.next) {
      const Instruction& step = *thread.next;
      if ((thread.registers[step.guard] != 0) != step.guard_holds) continue;
      const std::size_t bytes = step.type.bits / 8;
      if (step.op >= Op::ret) return;
      switch (step.op) {
        case Op::mov:
          thread.target(0) = cut(thread.value(1), step.type.bits);
          break;
        case Op::selp:
          thread.target(0) = cut(thread.value(thread.value(3) != 0 ? 1 : 2), step.type.bits);
          break;
        case Op::pack:
          thread.target(0) = cut(thread.value(1), step.type.bits / 2) | thread.value(2)
                                                                            << step.type.bits / 2;
          break;
        case Op::unpack:
          thread.target(1) = thread.value(2) >> step.type.bits / 2;
          thread.target(0) = cut(thread.value(2), step.type.bits / 2);
          break;
        case Op::cvt:
          thread.target(0) = converted(step, thread.value(1));
          break;
        case Op::bra:
          thread.next = &kernel_.code[thread.value(0)] - 1;
          break;
        case Op::ld: {
          const std::byte* memory = memory_at(step, thread.value(step.width), index);
          for (std::size_t at = 0; at < step.width; ++at) {
            Word loaded = 0;
            std::memcpy(&loaded, memory + at * bytes, bytes);
            thread.target(at) = extended(loaded, step.type);
          }
          break;
        }
        case Op::st: {
          std::byte* memory = memory_at(step, thread.value(0), index);
          for (std::size_t at = 0; at < step.width; ++at) {
            const Word stored = thread.value(1 + at);
            std::memcpy(memory + at * bytes, &stored, bytes);
          }
          break;
        }
        default:
          thread.target(0) =
              result_of(step, thread.value(1), thread.value(2), thread.value(3), thread.value(4));
      }
    }
  }

  /// The lane that a shuffle reads, if it is within the segment.
  static std::optional<Word> source_lane(const Thread& thread, Word lane) {
    const Word offset = thread.value(3) & 31;
    const Word segment = thread.value(4) >> 8 & 31;
    const Word last = (lane & segment) | (thread.value(4) & 31 & ~segment);
    const Op op = thread.next->op;
    const Word source =
        op == Op::shuffle_down
            ? lane + offset
            : (op == Op::shuffle_xor ? lane ^ offset : (lane & segment) | (offset & ~segment));
    return source <= last ? std::optional(source) : std::nullopt;
  }

  /// If all the lanes that a thread waits for have arrived, they exchange their values and go on.
  bool meet_in_warp(unsigned index) {
    const Op op = threads_[index].next->op;
    if (op < Op::warp_barrier) return false;
    const Word mask = cut(threads_[index].value(op == Op::warp_barrier ? 0 : 5), 32);
    const unsigned first = index - index % 32;
    require((mask >> index % 32 & 1) != 0, "a lane is missing from its own mask");
    std::array<Word, 32> offered{};
    Word present = 0;
    for (Word left = mask; left != 0; left &= left - 1) {
      const unsigned lane = std::countr_zero(left);
      if (first + lane >= threads_.size() || threads_[first + lane].next->op == Op::ret) continue;
      if (threads_[first + lane].next->op != op) return false;
      offered[lane] = threads_[first + lane].value(2);
      present |= Word{1} << lane;
    }
    for (Word left = present; left != 0; left &= left - 1) {
      const unsigned lane = std::countr_zero(left);
      Thread& thread = threads_[first + lane];
      if (op == Op::warp_barrier) {
        ++thread.warp_barriers;
        thread.met = mask;
        continue;
      }
      const auto source = source_lane(thread, lane);
      require((present >> source.value_or(lane) & 1) != 0,
              "a shuffle reads a lane that takes no part");
      thread.target(0) = offered[source.value_or(lane)];
      thread.target(1) = source ? 1 : 0;
    }
    for (Word left = present; left != 0; left &= left - 1) {
      ++threads_[first + std::countr_zero(left)].next;
      advance(first + std::countr_zero(left));
    }
    return true;
  }

  const Kernel& kernel_;
  std::span<const std::byte> parameters_;
  std::vector<Word> registers_;
  std::vector<Thread> threads_;
  std::vector<std::byte> shared_;
  std::vector<Touch> writes_;
  std::vector<Touch> reads_;
  unsigned barriers_ = 0;
};

}  // namespace

void run_grid(const Kernel& kernel, unsigned blocks, unsigned threads,
              std::span<const std::byte> parameters) {
  Block block(kernel, threads, parameters);
  for (unsigned index = 0; index < blocks; ++index) block.run(index, blocks);
}

}  // namespace nodeveil::ptx
