#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace nodeveil {

template <unsigned lanes>
struct FloatVector;
template <>
struct FloatVector<4> {
  using Type = float __attribute__((vector_size(16)));
};
template <>
struct FloatVector<8> {
  using Type = float __attribute__((vector_size(32)));
};
template <>
struct FloatVector<16> {
  using Type = float __attribute__((vector_size(64)));
};

/// A register of floats. As a class, it is passed alike whatever the instruction set.
template <unsigned lanes>
struct Floats {
  typename FloatVector<lanes>::Type values = {};

  Floats& operator+=(const Floats& other) {
    values += other.values;
    return *this;
  }
  friend Floats operator+(const Floats& left, const Floats& right) {
    return {left.values + right.values};
  }
  friend Floats operator*(float scale, const Floats& right) { return {scale * right.values}; }
};

/// One node's row of a factor. Eigen would not follow the instruction set chosen at run time.
template <std::uint32_t rank, unsigned lanes>
struct FactorRow {
  using Vector = typename FloatVector<lanes>::Type;
  static constexpr std::size_t size = rank;
  static constexpr std::size_t parts = rank / lanes;

  Vector part[parts] = {};

  static FactorRow load(const float* entries) {
    FactorRow row;
    for (std::size_t k = 0; k < parts; ++k)
      __builtin_memcpy(&row.part[k], entries + k * lanes, sizeof(Vector));
    return row;
  }
  void store(float* entries) const {
    for (std::size_t k = 0; k < parts; ++k)
      __builtin_memcpy(entries + k * lanes, &part[k], sizeof(Vector));
  }
  static void store_once(float* place, float value) { *place = value; }
  static FactorRow on_axis(float length) {
    FactorRow row;
    row.part[0] = Vector{length};
    return row;
  }
  [[nodiscard]] float first() const { return part[0][0]; }
  [[nodiscard]] FactorRow off_axis() const {
    FactorRow row = *this;
    row.part[0] *= 1 - Vector{1};
    return row;
  }

  void add(float scale, const FactorRow& other) {
    for (std::size_t k = 0; k < parts; ++k) part[k] += scale * other.part[k];
  }
  void add(const Floats<lanes>& scale, const FactorRow& other) {
    for (std::size_t k = 0; k < parts; ++k) part[k] += scale.values * other.part[k];
  }
  /// Terms whose sum is the dot product.
  [[nodiscard]] Floats<lanes> products(const FactorRow& other) const {
    Floats<lanes> sum{part[0] * other.part[0]};
    for (std::size_t k = 1; k < parts; ++k) sum.values += part[k] * other.part[k];
    return sum;
  }
  /// Their sum, in every lane.
  static Floats<lanes> total(const Floats<lanes>& terms) {
    Floats<lanes> sum = terms;
    add_across<lanes / 2>(sum.values, std::make_integer_sequence<int, lanes>());
    return sum;
  }
  static float scalar(const Floats<lanes>& alike) { return alike.values[0]; }

  /// This row times a square matrix.
  [[nodiscard]] FactorRow times(const float* matrix) const {
    std::array<float, rank> entries;
    store(entries.data());
    FactorRow even;
    FactorRow odd;
    for (std::size_t at = 0; at < rank; at += 2) {
      even.add(entries[at], load(matrix + at * rank));
      odd.add(entries[at + 1], load(matrix + (at + 1) * rank));
    }
    return even + odd;
  }

  friend FactorRow operator+(const FactorRow& left, const FactorRow& right) {
    FactorRow sum;
    for (std::size_t k = 0; k < parts; ++k) sum.part[k] = left.part[k] + right.part[k];
    return sum;
  }
  friend FactorRow operator-(const FactorRow& left, const FactorRow& right) {
    FactorRow difference;
    for (std::size_t k = 0; k < parts; ++k) difference.part[k] = left.part[k] - right.part[k];
    return difference;
  }
  friend FactorRow operator*(float scale, const FactorRow& row) {
    FactorRow scaled;
    for (std::size_t k = 0; k < parts; ++k) scaled.part[k] = scale * row.part[k];
    return scaled;
  }
  friend float dot(const FactorRow& left, const FactorRow& right) {
    return scalar(total(left.products(right)));
  }

 private:
  template <int distance, int... lane>
  static void add_across(Vector& terms, std::integer_sequence<int, lane...> all) {
    terms += __builtin_shufflevector(terms, terms, (lane ^ distance)...);
    if constexpr (distance > 1) add_across<distance / 2>(terms, all);
  }
};

// Each of these compiles all of `work` for one instruction set.

template <std::uint32_t rank, class Work>
[[gnu::flatten]] static void with_baseline(const Work& work) {
  work(FactorRow<rank, 4>());
}

#ifdef __x86_64__
template <std::uint32_t rank, class Work>
[[gnu::flatten, gnu::target("avx2,fma")]] static void with_avx2(const Work& work) {
  work(FactorRow<rank, 8>());
}

template <std::uint32_t rank, class Work>
[[gnu::flatten, gnu::target("avx512f,avx512vl,avx512dq,avx512bw,fma")]] static void with_avx512(
    const Work& work) {
  work(FactorRow<rank, 16>());
}
#endif

/// Calls `work` with a row of the widest registers that this processor has and the rank fills.
template <std::uint32_t rank, class Work>
void with_widest_rows(const Work& work) {
#ifdef __x86_64__
  if constexpr (rank >= 16) {
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw"))
      return with_avx512<rank>(work);
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return with_avx2<rank>(work);
#endif
  with_baseline<rank>(work);
}

}  // namespace nodeveil
