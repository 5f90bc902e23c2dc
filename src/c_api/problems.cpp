#include "c_api/handles.hpp"

using namespace nodeveil;

namespace {

template <class Value>
std::span<const Value> array_of(const Value* values, std::size_t count, const char* name) {
  return {count > 0 ? required(values, name) : values, count};
}

SparseColumns columns_of(std::size_t count, const uint64_t* starts, const uint32_t* row_numbers,
                         const double* values) {
  const std::size_t entries = required(starts, "starts")[count];
  return {{starts, count + 1},
          array_of(row_numbers, entries, "row_numbers"),
          array_of(values, entries, "values")};
}

}  // namespace

nodeveil_status nodeveil_problem_read(const char* path, nodeveil_problem** problem) {
  return produce(problem, [&] { return ConicSolver(Sdp::read(required(path, "path"))); });
}

nodeveil_status nodeveil_problem_new(size_t variables, const double* costs, size_t rows,
                                     const double* constants, const uint64_t* starts,
                                     const uint32_t* row_numbers, const double* values,
                                     uint64_t equalities, uint64_t non_negative, size_t blocks,
                                     const uint64_t* orders, nodeveil_problem** problem) {
  return nodeveil_problem_new_second_order(variables, costs, rows, constants, starts, row_numbers,
                                           values, equalities, non_negative, 0, nullptr, blocks,
                                           orders, problem);
}

nodeveil_status nodeveil_problem_new_second_order(
    size_t variables, const double* costs, size_t rows, const double* constants,
    const uint64_t* starts, const uint32_t* row_numbers, const double* values, uint64_t equalities,
    uint64_t non_negative, size_t cones, const uint64_t* sizes, size_t blocks,
    const uint64_t* orders, nodeveil_problem** problem) {
  return produce(problem, [&] {
    const auto second_order = array_of(sizes, cones, "sizes");
    const auto psd = array_of(orders, blocks, "orders");
    return ConicSolver(
        columns_of(variables, starts, row_numbers, values), array_of(constants, rows, "constants"),
        array_of(costs, variables, "costs"),
        ConeSizes{equalities, non_negative, {psd.begin(), psd.end()}}.set_second_order(
            {second_order.begin(), second_order.end()}));
  });
}

nodeveil_status nodeveil_problem_set_quadratic(nodeveil_problem* problem, size_t variables,
                                               const uint64_t* starts, const uint32_t* row_numbers,
                                               const double* values) {
  return guarded([&] {
    required(problem, "problem")->set_quadratic(columns_of(variables, starts, row_numbers, values));
  });
}

nodeveil_status nodeveil_problem_set_costs(nodeveil_problem* problem, const double* costs,
                                           size_t count) {
  return guarded([&] { required(problem, "problem")->set_costs(array_of(costs, count, "costs")); });
}

nodeveil_status nodeveil_problem_set_constants(nodeveil_problem* problem, const double* constants,
                                               size_t count) {
  return guarded([&] {
    required(problem, "problem")->set_constants(array_of(constants, count, "constants"));
  });
}

nodeveil_status nodeveil_problem_solve(nodeveil_problem* problem, const nodeveil_options* options,
                                       nodeveil_report** report) {
  return produce(report, [&] {
    const options::Settings settings = shared(options).settings(options::Command::solve);
    Solution solution = required(problem, "problem")->solve(settings.solve, settings.execution);
    Json fields = fields_of(solution);
    std::map<std::string, std::vector<double>> arrays;
    arrays["variables"] = std::move(solution.variables);
    arrays["factor"].assign(solution.factor().begin(), solution.factor().end());
    fields["blocks"] = Json::array();
    for (SolutionBlock& block : solution.blocks) {
      const std::string place = "blocks/" + std::to_string(fields["blocks"].size());
      fields["blocks"].push_back({{"order", block.order}, {"diagonal", block.diagonal}});
      arrays[place + "/slack"] = std::move(block.slack);
      arrays[place + "/dual"] = std::move(block.dual);
    }
    nodeveil_report made(fields);
    made.arrays = std::move(arrays);
    return made;
  });
}

nodeveil_status nodeveil_report_array(const nodeveil_report* report, const char* key,
                                      const double** values, size_t* count) {
  return guarded([&] {
    const auto found = required(report, "report")->arrays.find(required(key, "key"));
    if (found == report->arrays.end())
      throw InputError(std::string("the result has no array at '") + key + "'");
    *required(values, "values") = found->second.data();
    *required(count, "count") = found->second.size();
  });
}

void nodeveil_problem_free(nodeveil_problem* problem) { delete problem; }
