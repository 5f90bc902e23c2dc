#pragma once

#include <sys/mman.h>

#include <memory>
#include <vector>

namespace nodeveil {

/// Advice for memory that is yet to be touched, and will be read in a scattered order.
inline void prefer_huge_pages(void* memory, std::size_t bytes) {
  constexpr std::size_t huge_page = std::size_t{1} << 21;
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % huge_page, MADV_HUGEPAGE);
}

template <class Value>
std::vector<Value> zeros_on_huge_pages(std::size_t size) {
  std::vector<Value> values;
  values.reserve(size);
  prefer_huge_pages(values.data(), size * sizeof(Value));
  values.resize(size);
  return values;
}

}  // namespace nodeveil
