#include "cpu/blas_buffers.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <new>

// OpenBLAS exports these, but no header declares them. Another BLAS leaves them null.
extern "C" __attribute__((weak)) void* blas_memory_alloc(int position);
extern "C" __attribute__((weak)) void blas_memory_free(void* buffer);

namespace nodeveil {
namespace {

constexpr std::size_t blas_buffer_bytes = std::size_t{129} << 20;
// OpenBLAS's table of buffers is no smaller than this.
constexpr int most_blas_buffers = 48;

// No lock, since a fork could copy it while it is held.
std::atomic<int> blas_users = 0;
std::atomic<int> blas_buffers_made = 0;

bool can_map(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return memory != MAP_FAILED && munmap(memory, bytes) == 0;
}

}  // namespace

// A buffer that is freed stays mapped, and the next call takes it.
BlasBuffers::BlasBuffers(int threads) : threads_(threads) {
  const int wanted = std::min(blas_users += threads, most_blas_buffers);
  const int made = blas_buffers_made;
  if (wanted <= made || blas_memory_alloc == nullptr) return;
  std::array<void*, most_blas_buffers> held{};
  int count = 0;
  while (count < wanted && (count < made || can_map(blas_buffer_bytes)))
    held.at(static_cast<std::size_t>(count++)) = blas_memory_alloc(0);
  std::for_each_n(held.begin(), count, blas_memory_free);
  blas_buffers_made = count;
  if (count == wanted) return;
  blas_users -= threads;
  throw std::bad_alloc();
}

BlasBuffers::~BlasBuffers() { blas_users -= threads_; }

}  // namespace nodeveil
