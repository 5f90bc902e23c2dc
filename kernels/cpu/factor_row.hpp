#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace nodeveil {

/// One node's row of a factor. Eigen would not follow the instruction set chosen at load time.
template <std::uint32_t rank>
struct FactorRow {
  using Eight = float __attribute__((vector_size(32)));
  using Loose = float __attribute__((vector_size(32), aligned(4), may_alias));
  static constexpr std::size_t parts = rank / 8;

  Eight part[parts] = {};

  static FactorRow load(const float* entries) {
    FactorRow row;
    for (std::size_t k = 0; k < parts; ++k)
      row.part[k] = reinterpret_cast<const Loose*>(entries)[k];
    return row;
  }
  void store(float* entries) const {
    for (std::size_t k = 0; k < parts; ++k) reinterpret_cast<Loose*>(entries)[k] = part[k];
  }
  static FactorRow on_axis(float length) {
    FactorRow row;
    row.part[0] = Eight{length};
    return row;
  }
  [[nodiscard]] float first() const { return part[0][0]; }
  [[nodiscard]] FactorRow off_axis() const {
    FactorRow row = *this;
    row.part[0] *= Eight{0, 1, 1, 1, 1, 1, 1, 1};
    return row;
  }

  /// this += scale other, where the scale is a float or has one in every lane.
  template <class Scale>
  void add(const Scale& scale, const FactorRow& other) {
    for (std::size_t k = 0; k < parts; ++k) part[k] += scale * other.part[k];
  }
  /// Adds terms whose sum is the dot product.
  void add_products(const FactorRow& other, Eight& products) const {
    for (std::size_t k = 0; k < parts; ++k) products += part[k] * other.part[k];
  }
  /// Puts the sum in every lane.
  static void spread_sum(Eight& terms) {
    terms += __builtin_shufflevector(terms, terms, 4, 5, 6, 7, 0, 1, 2, 3);
    terms += __builtin_shufflevector(terms, terms, 2, 3, 0, 1, 6, 7, 4, 5);
    terms += __builtin_shufflevector(terms, terms, 1, 0, 3, 2, 5, 4, 7, 6);
  }

  friend FactorRow operator+(const FactorRow& left, const FactorRow& right) {
    FactorRow sum;
    for (std::size_t k = 0; k < parts; ++k) sum.part[k] = left.part[k] + right.part[k];
    return sum;
  }
  friend FactorRow operator*(float scale, const FactorRow& row) {
    FactorRow scaled;
    for (std::size_t k = 0; k < parts; ++k) scaled.part[k] = scale * row.part[k];
    return scaled;
  }
  friend float dot(const FactorRow& left, const FactorRow& right) {
    Eight products{};
    left.add_products(right, products);
    spread_sum(products);
    return products[0];
  }
};

}  // namespace nodeveil
