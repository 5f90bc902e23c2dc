#include "solver/elimination.hpp"

#include <Eigen/OrderingMethods>
#include <algorithm>
#include <array>
#include <numeric>

namespace nodeveil {
namespace {

// In products, which the sparse factorisation does at about a billion a second.
constexpr double most_head_work = 1e9;
// A column with this share of its possible entries is cheaper to treat as dense.
constexpr double tail_density = 0.9;
// Below this order LAPACK gains nothing.
constexpr std::size_t least_tail = 16;

/// Approximate minimum degree. It would leave the nodes of high degree at the end as they come, so
/// they are set aside first, and sorted.
Eigen::VectorXi fill_reducing_places(const SparseColumnMatrix& upper) {
  const auto order = static_cast<int>(upper.cols());
  Eigen::VectorXi degrees = Eigen::VectorXi::Zero(order);
  for (int column = 0; column < order; ++column) {
    for (SparseColumnMatrix::InnerIterator entry(upper, column); entry; ++entry) {
      ++degrees[entry.row()];
      ++degrees[column];
    }
  }
  const auto is_low = [&, high = 2 * std::sqrt(order) + 16](Eigen::Index node) {
    return degrees[node] < high;
  };
  SparseColumnMatrix among_low = upper;
  among_low.prune([&](Eigen::Index row, Eigen::Index column, double) {
    return row == column || (is_low(row) && is_low(column));
  });
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> nodes;
  Eigen::AMDOrdering<int>()(among_low.selfadjointView<Eigen::Upper>(), nodes);
  std::stable_sort(nodes.indices().begin(), nodes.indices().end(), [&](int left, int right) {
    return (is_low(left) ? 0 : degrees[left]) < (is_low(right) ? 0 : degrees[right]);
  });
  return nodes.inverse().eval().indices();
}

/// The factor of a leading block. A root's parent is the block's order.
struct EliminationTree {
  std::vector<std::size_t> parents;
  std::vector<double> counts;  // Of the entries below the diagonal, in each column.
};

/// It stops as soon as the entries are too many.
std::optional<EliminationTree> tree_of(const SparseColumnMatrix& upper, std::size_t order,
                                       double most_entries) {
  EliminationTree tree{std::vector<std::size_t>(order, order), std::vector<double>(order)};
  std::vector<std::size_t> seen(order);
  double entries = 0;
  for (std::size_t column = 0; column < order; ++column) {
    seen[column] = column;
    for (SparseColumnMatrix::InnerIterator entry(upper, static_cast<Eigen::Index>(column)); entry;
         ++entry) {
      for (auto at = static_cast<std::size_t>(entry.row()); seen[at] != column;
           at = tree.parents[at]) {
        tree.parents[at] = std::min(tree.parents[at], column);
        seen[at] = column;
        ++tree.counts[at];
        ++entries;
      }
    }
    if (entries > most_entries) return std::nullopt;
  }
  return tree;
}

/// Marks the longest path to a root that is nearly a clique. Moving it to the end adds no fill.
std::vector<bool> dense_path(const EliminationTree& tree) {
  const std::size_t order = tree.parents.size();
  std::vector<std::size_t> lengths(order + 1);
  std::size_t first = order;
  for (std::size_t node = order; node-- > 0;) {
    lengths[node] = lengths[tree.parents[node]] + 1;
    if (lengths[node] > std::max(lengths[first], least_tail) &&
        tree.counts[node] + 1 >= tail_density * static_cast<double>(lengths[node]))
      first = node;
  }
  std::vector<bool> on_path(order);
  for (std::size_t node = first; node < order; node = tree.parents[node]) on_path[node] = true;
  return on_path;
}

}  // namespace

std::optional<Elimination> Elimination::of(const SparseColumnMatrix& upper, double most_entries) {
  Elimination result;
  result.places.indices() = fill_reducing_places(upper);
  const auto whole =
      tree_of(result.reordered(upper), static_cast<std::size_t>(upper.cols()), most_entries);
  if (!whole) return std::nullopt;

  const std::vector<bool> in_tail = dense_path(*whole);
  result.head = std::count(in_tail.begin(), in_tail.end(), false);
  std::array<int, 2> next{0, static_cast<int>(result.head)};
  std::vector<int> moved(in_tail.size());
  for (std::size_t place = 0; place < moved.size(); ++place)
    moved[place] = next[in_tail[place] ? 1 : 0]++;
  for (int& place : result.places.indices()) place = moved[static_cast<std::size_t>(place)];

  const SparseColumnMatrix ordered = result.reordered(upper);
  const auto head = tree_of(ordered, static_cast<std::size_t>(result.head), most_entries);
  if (!head) return std::nullopt;
  const Eigen::Map<const Eigen::VectorXd> counts(head->counts.data(), result.head);
  if (counts.squaredNorm() / 2 > most_head_work) return std::nullopt;
  // Each column of the tail takes a solve with the head, and a product with the other entries.
  const auto tail = static_cast<double>(upper.cols() - result.head);
  const auto coupling = static_cast<double>(upper.nonZeros());
  result.sparse_work =
      counts.squaredNorm() / 2 + tail * (2 * counts.sum() + static_cast<double>(result.head));
  result.dense_work = tail * (tail * tail + 2 * coupling);
  return result;
}

SparseColumnMatrix Elimination::reordered(const SparseColumnMatrix& upper) const {
  // Eigen leaves the columns of a permuted matrix unsorted, and transposing sorts them.
  SparseColumnMatrix lower(upper.rows(), upper.cols());
  lower.selfadjointView<Eigen::Lower>() = upper.selfadjointView<Eigen::Upper>().twistedBy(places);
  return lower.transpose();
}

}  // namespace nodeveil
