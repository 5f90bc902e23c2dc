#include "selftest/operation_checks.hpp"

#include <array>
#include <limits>
#include <random>

#include "cpu/dense.hpp"
#include "polynomial_filter.hpp"
#include "solver/admm_solver.hpp"
#include "solver/inverse_gram.hpp"

namespace nodeveil {
namespace {

using Values = std::vector<double>;
using Lease = const std::shared_ptr<Backend>&;

constexpr std::size_t never = std::numeric_limits<std::size_t>::max();
constexpr double rounding = 1e-11;

Values noise(std::size_t size, unsigned seed) {
  std::mt19937 random(seed);
  Values values(size);
  for (double& value : values) value = static_cast<double>(random()) * 0x1p-31 - 1;
  return values;
}

void append(Values& values, const Values& more) {
  values.insert(values.end(), more.begin(), more.end());
}

/// Four vectors, and scalars of which the first two make a length and the last takes a total.
struct Operands {
  double* a;
  double* b;
  double* c;
  double* d;
  double* scalars;
  [[nodiscard]] Quotient length() const { return {scalars, scalars + 1}; }
};

void add_vector_checks(std::vector<OperationCheck>& checks, std::size_t size) {
  const auto add = [&](const char* name, auto make) {
    const auto run = [=](Lease backend) {
      Values start = noise(4 * size, 1);
      append(start, {0.3, 0.7, -0.4, 2, 0.5, 0});
      const Buffer memory = backend->copy_of(start);
      double* at = memory.get();
      const auto kernel =
          make(Operands{at, at + size, at + 2 * size, at + 3 * size, at + 4 * size});
      if constexpr (std::is_constructible_v<Reduction, decltype(kernel)>) {
        backend->sum(kernel, size, at + start.size() - 1);
      } else {
        backend->run(kernel, std::is_same_v<decltype(kernel), const BalancePenalty> ? 1 : size);
      }
      return backend->fetch(at, start.size());
    };
    checks.push_back({name, size, rounding, run});
  };
  add("copy", [](Operands o) { return Copy{o.a, o.b}; });
  add("subtract", [](Operands o) { return SubtractScaled{0.3, o.a, o.b}; });
  add("reflect", [](Operands o) { return Reflect{o.a, o.b, o.c, o.d}; });
  add("relax", [](Operands o) { return Relax{1.6, o.a, o.b, o.c}; });
  add("balance penalty", [](Operands o) { return BalancePenalty{o.scalars}; });
  add("shrink dual", [](Operands o) { return ShrinkDual{o.length(), o.a, o.b}; });
  add("step", [](Operands o) { return Step{o.length(), o.a, o.b}; });
  add("turn", [](Operands o) { return Turn{o.length(), o.a, o.b, o.c}; });
  add("squared norm", [](Operands o) { return SquaredNorm{o.a}; });
  add("squared distance", [](Operands o) { return SquaredDistance{o.a, o.b}; });
  add("dot", [](Operands o) { return Dot{o.a, o.b}; });
  add("start descent", [](Operands o) { return StartDescent{o.length(), o.a, o.b, o.c, o.d}; });
  add("update residual", [](Operands o) { return UpdateResidual{o.length(), o.a, o.b, o.c}; });
  add("start lanczos", [](Operands o) { return StartLanczos{1, nullptr, o.a, o.b}; });
  add("turn lanczos", [](Operands o) { return TurnLanczos{o.scalars, o.a, o.a, o.b, o.c, o.d}; });
  add("finish product", [](Operands o) { return FinishProduct{o.a, o.b, o.c, o.d}; });
  add("orthogonalise", [](Operands o) { return Orthogonalise{o.scalars, o.a, o.b}; });
  add("turn gradient", [](Operands o) { return TurnGradient{o.length(), o.a, o.b, o.c, o.d}; });
  add("advance gradient",
      [](Operands o) { return AdvanceGradient{o.scalars, o.scalars + 2, o.a, o.b, o.c, o.d}; });
  checks.push_back({"gather", size, 0, [=](Lease backend) {
                      const Buffer values = backend->copy_of(noise(size, 1));
                      return backend->gather(values.get(), {size - 1, 0, size / 2});
                    }});
}

/// Minimises a cost in a box, under one full row, one empty row and many short ones.
Problem lopsided_lp(std::size_t columns) {
  SparseMatrix matrix{columns, {0}, {}, {}};
  const auto add_row = [&](std::size_t first, std::size_t count) {
    for (std::size_t column = first; column < std::min(first + count, columns); ++column) {
      matrix.indices.push_back(static_cast<std::uint32_t>(column));
      matrix.values.push_back(1 / std::sqrt(count));
    }
    matrix.row_starts.push_back(matrix.indices.size());
  };
  for (std::size_t column = 0; column < columns; ++column) add_row(column, 1);
  add_row(0, columns);
  for (std::size_t count = 0; count < 41; ++count) add_row(count * 37 % columns, count);
  Values offset(columns);
  offset.resize(matrix.rows(), 0.1);
  return {SparseAffine{std::make_shared<SparseOperator>(std::move(matrix)), offset},
          {0, Values(columns, -1), Values(columns, 1), 42, {}},
          noise(columns, 2)};
}

Problem spectral_problem(std::size_t nodes) {
  std::vector<std::uint8_t> joined;
  for (const double value : noise(packed_size(nodes), 3)) joined.push_back(value > 0.4 ? 1 : 0);
  const SpectralShape shape{nodes, 0.25, 0.5, 4.5, 2, root_two};
  Values cost(shape.kappa() + 1);
  for (std::size_t node = 0; node < nodes; ++node) {
    joined[shape.diagonal(node)] = 0;
    cost[shape.diagonal(node)] = 0.5;
  }
  cost.back() = 0.5;
  const PsdBlock tester{nodes + 1, Side::negative};
  return {SpectralAffine{std::make_shared<DenseGraph>(nodes, joined), shape},
          {0, {}, {}, 0, {{nodes + 1, Side::positive}, tester, tester}},
          cost};
}

OperationCheck map_check(const char* name, std::size_t size, Problem (*make)(std::size_t)) {
  return {name, size, rounding, [=](Lease backend) {
            const Problem problem = make(size);
            const std::size_t rows = problem.cones.rows();
            const std::size_t columns = problem.cost.size();
            const auto map = backend->map(problem.map);
            const Buffer input = backend->copy_of(noise(std::max(rows, columns), 4));
            const Buffer output = backend->copy_of(noise(2 * rows + 2 * columns, 5));
            map->apply(input.get(), output.get(), 1);
            map->apply(input.get(), output.get() + rows, 0);
            map->adjoint(input.get(), output.get() + 2 * rows);
            map->inverse_column_norms(output.get() + 2 * rows + columns);
            return backend->fetch(output.get(), 2 * rows + 2 * columns);
          }};
}

/// Projects blocks of both thin sides, one of them negative definite, after some scalar cones.
OperationCheck projection_check(const char* name, std::size_t order, std::size_t count,
                                SwitchingPoints points) {
  const bool filtered = order >= points.filter_from;
  const auto run = [=](Lease backend) {
    Cones cones{1, {-0.5}, {0.25}, 3, {}};
    while (cones.psd.size() < count) {
      cones.psd.push_back({order, cones.psd.size() % 2 == 0 ? Side::positive : Side::negative});
    }
    Values point = noise(cones.rows(), 6);
    for (std::size_t i = 0; i < order; ++i) {
      point[cones.scalar_rows() + packed_index(order, i, i)] = -2 * std::sqrt(order) - 1;
    }
    const Buffer input = backend->copy_of(point);
    const Buffer output = backend->copy_of(point);
    const auto projector = backend->projector(cones);
    projector->project(input.get(), output.get(), Accuracy::exact);
    // A factor is unique only up to rotation, so its square is compared.
    const Values factor = projector->thin_factor(count - 1);
    Values result(order * order);
    outer_product(factor.data(), static_cast<Index>(order),
                  static_cast<Index>(factor.size() / order), result.data());
    if (filtered) {
      backend->upload(point, output.get());
      projector->project(input.get(), output.get(), Accuracy::early);
    }
    append(result, backend->fetch(output.get(), point.size()));
    return result;
  };
  return {name, order, filtered ? 2 * PolynomialFilter::tolerance : rounding, run, points};
}

/// Cones of every size from 2 up, with points inside them, inside their polars, and between.
OperationCheck rotated_check(std::size_t count) {
  return {"second-order cones", count, rounding, [=](Lease backend) {
            Cones cones{1, {}, {}, 2, {}};
            while (cones.rotated.size() < count) cones.rotated.push_back(2 + cones.rotated.size());
            Values point = noise(cones.rows(), 7);
            const std::vector<std::size_t> starts = cones.rotated_starts();
            for (std::size_t cone = 0; cone < count; ++cone) {
              const double shift = static_cast<double>(cone) * (static_cast<double>(cone % 3) - 1);
              for (const std::size_t row : {starts[cone], starts[cone] + 1})
                point[cones.scalar_rows() + row] += shift;
            }
            const Buffer input = backend->copy_of(point);
            const Buffer output = backend->allocate(point.size());
            backend->projector(cones)->project(input.get(), output.get(), Accuracy::exact);
            return backend->fetch(output.get(), point.size());
          }};
}

Problem accelerated_lp(std::size_t columns) {
  Problem problem = lopsided_lp(columns);
  problem.inverse_gram = inverse_gram(std::get<SparseAffine>(problem.map).matrix->by_row);
  return problem;
}

/// The point after enough random moves to reuse every slot.
OperationCheck accelerator_check(std::size_t size) {
  return {"anderson acceleration", size, 1e-7, [=](Lease backend) {
            Accelerator accelerator(*backend, size);
            const Buffer point = backend->allocate(size);
            const Buffer origin = backend->allocate(size);
            for (unsigned step = 0; step < 2 * anderson_depth; ++step) {
              const Buffer move = backend->copy_of(noise(size, step));
              accelerator.step({1, move.get(), origin.get(), point.get()}, true);
            }
            return backend->fetch(point.get(), size);
          }};
}

/// The objective, after enough iterations to settle.
OperationCheck solve_check(const char* name, std::size_t size, Problem (*make)(std::size_t),
                           SwitchingPoints points) {
  const auto run = [=](Lease backend) {
    const Problem problem = make(size);
    AdmmSolver solver(backend, problem, {Values(problem.cost.size()), {}, {}, 1});
    while (solver.iterations() < 600) solver.advance();
    const Values solution = solver.variables();
    return Values{std::inner_product(solution.begin(), solution.end(), problem.cost.begin(), 0.0)};
  };
  return {name, size, 1e-3, run, points};
}

}  // namespace

std::vector<OperationCheck> operation_checks(SwitchingPoints points) {
  std::vector<OperationCheck> checks;
  for (const std::size_t size : {1, 600011}) add_vector_checks(checks, size);
  for (const std::size_t size : {1, 33, 70001}) {
    checks.push_back(map_check("sparse map", size, lopsided_lp));
  }
  for (const std::size_t size : {1, 33, 301}) {
    checks.push_back(map_check("spectral map", size, spectral_problem));
  }
  for (const std::size_t count : {1, 31, 601}) checks.push_back(rotated_check(count));
  checks.push_back(projection_check("batched eigensolver, in chunks", 3, 4001, {never, 0, never}));
  for (const std::size_t order : {1, 31, 131}) {
    checks.push_back(projection_check("batched eigensolver", order, 3, {never, never, never}));
    checks.push_back(projection_check("dense eigensolver", order, 3, {0, never, never}));
    checks.push_back(projection_check("partial eigensolver", order, 3, {0, 0, never}));
    checks.push_back(projection_check("polynomial filter", order, 3, {0, never, 0}));
  }
  for (const std::size_t first :
       {points.batched_up_to + 1, points.partial_from, points.filter_from}) {
    if (first < 2 || first > 4096) continue;
    for (const std::size_t order : {first - 1, first})
      checks.push_back(projection_check("at a switching point", order, 2, points));
  }
  checks.push_back(solve_check("two streams at once", 21, spectral_problem, {}));
  checks.back().streams = 2;
  checks.push_back(solve_check("whole linear program", 1001, lopsided_lp, {}));
  checks.push_back(accelerator_check(1001));
  checks.push_back(solve_check("accelerated linear program", 101, accelerated_lp, {}));
  checks.push_back(solve_check("whole spectral program", 21, spectral_problem, {}));
  checks.push_back(solve_check("the same, filter and partial", 21, spectral_problem, {0, 0, 0}));
  return checks;
}

}  // namespace nodeveil
