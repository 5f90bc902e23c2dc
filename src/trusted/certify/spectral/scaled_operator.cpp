#include "trusted/certify/spectral/scaled_operator.hpp"

#include <algorithm>
#include <numeric>

#include "trusted/certify/bounded_sum.hpp"
#include "trusted/huge_pages.hpp"

namespace nodeveil {
namespace {

using Parts = ScaledOperator::Parts;

/// How many entries ahead a row is asked for.
constexpr std::size_t prefetch_distance = 24;

std::size_t first_entry(const Adjacency& graph, std::size_t node) {
  return graph.starts()[std::min<std::size_t>(node, graph.stored())];
}

Node entry_ahead(const Adjacency& graph, std::size_t entry) {
  return graph.entries()[std::min(entry + prefetch_distance, graph.entries().size() - 1)];
}

NODEVEIL_VECTORISED void weigh_entries(Parts& parts, std::size_t first, std::size_t end) {
  const std::size_t rank = parts.rank;
  std::vector<double> weighted(rank);
  const auto times_row = [&](std::size_t other) {
    const double* row = &parts.rows[other * rank];
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t axis = 0; axis < rank; ++axis) sum += weighted[axis] * row[axis];
    return sum;
  };
  for (std::size_t node = first; node < end; ++node) {
    for (std::size_t axis = 0; axis < rank; ++axis)
      weighted[axis] = parts.signs[axis] * parts.rows[node * rank + axis];
    parts.own[node] = times_row(node);
    const std::size_t last = first_entry(parts.graph, node + 1);
    for (std::size_t entry = first_entry(parts.graph, node); entry < last; ++entry) {
      for (std::size_t axis = 0; axis < rank; axis += 8)
        __builtin_prefetch(&parts.rows[entry_ahead(parts.graph, entry) * rank + axis]);
      parts.joined[entry] = times_row(parts.graph.entries()[entry]);
    }
  }
}

/// rows^T source on some nodes, and then their squared entries.
NODEVEIL_VECTORISED void sum_moments(const Parts& parts, const Lanes* source, std::size_t first,
                                     std::size_t end, Lanes* sums) {
  const std::size_t rank = parts.rank;
  for (std::size_t axis = 0; axis < rank; axis += 4) {
    std::array<Lanes, 4> four{};
    for (std::size_t node = first; node < end; ++node) {
      for (std::size_t k = 0; k < 4; ++k)
        four[k].add(parts.rows[node * rank + axis + k], source[node]);
    }
    std::ranges::copy(four, sums + axis);
  }
  Lanes squares;
  for (std::size_t node = first; node < end; ++node) {
    squares.low += source[node].low * source[node].low;
    squares.high += source[node].high * source[node].high;
  }
  sums[rank] = squares;
}

/// `moments` are rows^T source on all nodes, times -density and each axis's weight.
NODEVEIL_VECTORISED void multiply_rows(const Parts& parts, const Lanes* moments,
                                       std::array<double, 3> factors, const Lanes* source,
                                       Lanes* target, std::size_t first, std::size_t end) {
  const Node* others = parts.graph.entries().data();
  const double* joined = parts.joined.data();
  for (std::size_t node = first; node < end; ++node) {
    // Two sums at a time keep the processor busy.
    Lanes product;
    Lanes odd;
    const double* row = parts.rows.data() + node * parts.rank;
    for (std::size_t axis = 0; axis < parts.rank; axis += 2) {
      product.add(row[axis], moments[axis]);
      odd.add(row[axis + 1], moments[axis + 1]);
    }
    product.add(1, odd);
    product.add(parts.density * parts.own[node], source[node]);
    const std::size_t last = first_entry(parts.graph, node + 1);
    for (std::size_t start = first_entry(parts.graph, node); start < last; start += parts.run) {
      Lanes sum;
      for (std::size_t entry = start; entry < std::min(start + parts.run, last); ++entry) {
        __builtin_prefetch(source + entry_ahead(parts.graph, entry));
        sum.add(joined[entry], source[others[entry]]);
      }
      product.add(1, sum);
    }
    Lanes result;
    result.add(factors[0], product);
    result.add(factors[1], source[node]);
    result.add(factors[2], target[node]);
    target[node] = result;
  }
}

}  // namespace

std::size_t ScaledOperator::run_length(std::size_t order) {
  return std::max<std::size_t>(256, static_cast<std::size_t>(std::sqrt(order)) + 1);
}

template <class Work>
void ScaledOperator::for_each_run(const Work& work) const {
  threads_.for_each((order() + parts_.run - 1) / parts_.run, [&](std::size_t index) {
    work(index * parts_.run, std::min((index + 1) * parts_.run, order()));
  });
}

ScaledOperator::ScaledOperator(const ReplyProblem& problem, std::span<const double> scales,
                               const Threads& threads)
    : threads_(threads),
      parts_{problem.graph,
             problem.density,
             (problem.rank() + 3) / 4 * 4,
             run_length(scales.size()),
             {},
             {},
             {},
             {}},
      row_sizes_(scales.size()) {
  const std::size_t rank = parts_.rank;
  for (const ReplyProblem::Term term : problem.terms)
    parts_.signs.insert(parts_.signs.end(), term.pair->rank(), term.weight);
  parts_.signs.resize(rank);
  parts_.rows = zeros_on_huge_pages<double>(order() * rank);
  parts_.joined = zeros_on_huge_pages<double>(problem.graph.entries().size());
  parts_.own.resize(order());

  std::vector<double> lengths(order());  // k
  for_each_run([&](std::size_t first, std::size_t end) {
    for (std::size_t node = first; node < end; ++node) {
      double* entry = &parts_.rows[node * rank];
      double squared = 0;
      for (const ReplyProblem::Term term : problem.terms) {
        for (const double value : term.pair->row(node)) *entry++ = scales[node] * value;
        squared += std::abs(term.weight) * term.pair->kept(node);  // |f|^2 <= f_0
      }
      lengths[node] = scales[node] * std::sqrt(squared);
    }
  });
  const double total = std::accumulate(lengths.begin(), lengths.end(), 0.0);
  for_each_run([&](std::size_t first, std::size_t end) {
    weigh_entries(parts_, first, end);
    for (std::size_t node = first; node < end; ++node) {
      double sum = problem.density * (total + lengths[node]);
      if (node < problem.graph.stored()) {
        for (const Node other : problem.graph.neighbours(static_cast<Node>(node)))
          sum += lengths[other];
      }
      // These sums have fewer than 2^31 terms, none negative. The constant covers underflow.
      row_sizes_[node] = 1.001 * lengths[node] * sum + 1e-100;
    }
  });
}

ScaledOperator::ScaledOperator(const Adjacency& graph, std::span<const double> weights,
                               std::span<const double> scales, const Threads& threads)
    : threads_(threads),
      parts_{graph,
             0,
             0,
             run_length(scales.size()),
             {},
             {},
             {weights.begin(), weights.end()},
             std::vector<double>(scales.size())},
      row_sizes_(scales.size(), 1e-100) {
  for (std::size_t node = 0; node < order(); ++node) {
    for (std::size_t entry = first_entry(graph, node); entry < first_entry(graph, node + 1);
         ++entry) {
      parts_.joined[entry] *= scales[node] * scales[graph.entries()[entry]];
      row_sizes_[node] += 1.001 * std::abs(parts_.joined[entry]);
    }
  }
}

double ScaledOperator::rounding() const {
  return static_cast<double>(2 * parts_.run + 2 * parts_.rank + 32) * 0x1p-52;
}

Lanes ScaledOperator::multiply(double scale, double shift, double kept, const VectorBlock& source,
                               VectorBlock& target) const {
  const std::size_t width = parts_.rank + 1;
  VectorBlock sums((order() + parts_.run - 1) / parts_.run * width);
  for_each_run([&](std::size_t first, std::size_t end) {
    sum_moments(parts_, source.data(), first, end, &sums[first / parts_.run * width]);
  });
  for (std::size_t start = width; start < sums.size(); start += width) {
    for (std::size_t at = 0; at < width; ++at) sums[at].add(1, sums[start + at]);
  }
  VectorBlock moments(parts_.rank);
  for (std::size_t axis = 0; axis < parts_.rank; ++axis)
    moments[axis].add(-parts_.density * parts_.signs[axis], sums[axis]);
  for_each_run([&](std::size_t first, std::size_t end) {
    multiply_rows(parts_, moments.data(), {scale, shift, kept}, source.data(), target.data(), first,
                  end);
  });
  return sums[parts_.rank];
}

}  // namespace nodeveil
