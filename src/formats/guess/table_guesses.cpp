#include "formats/guess/table_guesses.hpp"

#include <cmath>
#include <set>

#include "formats/form/column_names.hpp"
#include "formats/form/table_top.hpp"

namespace nodeveil {
namespace {

using Column = std::vector<std::string_view>;

std::string_view cell(const Row& row, std::size_t column) {
  return column < row.size() ? std::string_view(row[column]) : "";
}

Column column_of(const std::vector<Row>& rows, std::size_t column, std::size_t first_row) {
  Column values;
  for (std::size_t row = first_row; row < rows.size(); ++row)
    values.push_back(cell(rows[row], column));
  return values;
}

bool is_number(std::string_view text) { return real_number(text).has_value(); }

/// A clock time, or a date of three numbers.
bool is_written_time(std::string_view text) {
  const bool timely_letters =
      text.find_first_not_of("0123456789-/.:+ TZAPMapm") == std::string_view::npos;
  const auto has_two = [&](char mark) { return std::ranges::count(text, mark) == 2; };
  return timely_letters &&
         (has_two('-') || has_two('/') || has_two('.') || text.find(':') != std::string_view::npos);
}

/// Seconds since 1970, or thousandths of them and so on, from 1989 to 2096.
bool is_epoch_time(std::string_view text) {
  double value = real_number(text).value_or(0);
  while (value > 4e9) value /= 1000;
  return value > 6e8;
}

bool is_fraction(std::string_view text) {
  const double value = real_number(text).value_or(0);
  return value != std::floor(value);
}

bool counts_up(const Column& values) {
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (whole_number(values[row]) != whole_number(values[0]).value_or(0) + row) return false;
  }
  return true;
}

/// The share of two columns' distinct values that both have.
double overlap(const Column& left, const Column& right) {
  const std::set<std::string_view> first(left.begin(), left.end());
  const std::set<std::string_view> second(right.begin(), right.end());
  const auto shared = static_cast<double>(
      std::ranges::count_if(first, [&](auto value) { return second.contains(value); }));
  return shared / (static_cast<double>(first.size() + second.size()) - shared);
}

/// Whether the cells past `top` rows and `left` columns are numbers, as an adjacency matrix has
/// them.
bool is_matrix_from(const std::vector<Row>& rows, std::size_t top, std::size_t left,
                    std::size_t order) {
  bool binary = true;
  bool symmetric = true;
  bool hollow = true;
  bool labels_match = top + left == 2;
  const std::size_t seen = std::min(order, rows.size() - top);
  for (std::size_t i = 0; i < seen; ++i) {
    const Row& row = rows[top + i];
    labels_match =
        labels_match &&
        cell(row, 0) == cell(rows[0], rows[0].size() - std::min(order, rows[0].size()) + i);
    for (std::size_t j = 0; left + j < row.size(); ++j) {
      const auto value = row[left + j].empty() ? 0 : real_number(row[left + j]);
      if (!value) return false;
      binary = binary && (*value == 0 || *value == 1);
      symmetric = symmetric && (j >= seen || row[left + j] == cell(rows[top + j], left + i));
      hollow = hollow && (i != j || *value == 0);
    }
  }
  return seen > 1 && (labels_match || (order > 2 && (binary || symmetric || hollow)));
}

}  // namespace

bool guess_header(const std::vector<Row>& rows, Columns ends, bool spreadsheet) {
  const Row& first = rows.front();
  const std::string_view from = cell(first, ends[0]);
  const std::string_view to = cell(first, ends[1]);
  if (spreadsheet && first.size() > 2 && first.front().empty()) return true;
  if (rows.size() == 1) return false;
  const auto numbers_below = [&](std::size_t column) {
    return std::ranges::all_of(column_of(rows, column, 1), is_number);
  };
  const auto recurs = [&](const Row& row) {
    return std::ranges::any_of(
        ends, [&](std::size_t end) { return cell(row, end) == from || cell(row, end) == to; });
  };
  if (std::any_of(rows.begin() + 1, rows.end(), recurs)) return false;
  // pandas numbers the columns that have no names.
  if (is_number(from) || is_number(to)) {
    return spreadsheet && from == "0" && to == "1" &&
           std::ranges::none_of(column_of(rows, ends[0], 1), is_number);
  }
  for (std::size_t column = 0; column < std::min<std::size_t>(first.size(), 16); ++column) {
    if (column == ends[0] || column == ends[1]) continue;
    if (is_number(first[column])) return false;
    if (numbers_below(column)) return true;
  }
  return spreadsheet || (numbers_below(ends[0]) && numbers_below(ends[1]));
}

bool looks_like_matrix(const std::vector<Row>& rows, bool is_all) {
  const std::size_t width = std::ranges::max_element(rows, {}, &Row::size)->size();
  for (const std::size_t top : {0U, 1U}) {
    for (const std::size_t left : {0U, 1U}) {
      const std::size_t order = width - left;
      const bool square = is_all ? rows.size() - top == order : rows.size() - top <= order;
      if (square && is_matrix_from(rows, top, left, order)) return true;
    }
  }
  return false;
}

bool has_row_names(const std::vector<Row>& rows) {
  const auto is_wider = [&](const Row& row) { return row.size() == rows.front().size() + 1; };
  return rows.size() > 2 && std::all_of(rows.begin() + 1, rows.end(), is_wider) &&
         counts_up(column_of(rows, 0, 1));
}

std::optional<std::size_t> late_header(const std::vector<Row>& rows) {
  for (std::size_t at = 1; at < std::min(rows.size(), most_title_rows + 1); ++at) {
    const auto shares_a_word = [&](const Row& row) {
      return std::ranges::find_first_of(row, rows[at]) != row.end();
    };
    if (named_ends(rows[at], false) && std::ranges::count_if(rows, shares_a_word) == 1) return at;
  }
  return std::nullopt;
}

const char* doubt_about_first_columns(const std::vector<Row>& rows, bool header) {
  const std::size_t first_row = header ? 1 : 0;
  if (rows.size() == first_row) return nullptr;
  std::set<std::size_t> widths;
  for (std::size_t row = first_row; row < rows.size(); ++row) widths.insert(rows[row].size());
  const auto all_whole = [](const Row& row) {
    return std::ranges::all_of(row,
                               [](const auto& text) { return whole_number(text).has_value(); });
  };
  if (!header && widths.size() > 2 && std::ranges::all_of(rows, all_whole)) {
    return "the rows differ in length, as in an adjacency list or METIS";
  }

  std::vector<Column> columns;
  while (columns.size() < std::min<std::size_t>(std::max<std::size_t>(*widths.rbegin(), 3), 8)) {
    columns.push_back(column_of(rows, columns.size(), first_row));
  }
  for (const std::size_t column : {0U, 1U}) {
    const std::string name = header ? plain_name(cell(rows[0], column)) : "node";
    if (name.empty() || name == "t" || name == "index" || name.starts_with("time") ||
        name.starts_with("date") || name.ends_with("time")) {
      return "one is named as a time or an index";
    }
    const auto all = [&](auto test, std::size_t at) {
      return std::ranges::all_of(columns[at], test);
    };
    if (all(is_written_time, column) ||
        (all(is_epoch_time, column) && !all(is_epoch_time, 1 - column)))
      return "one holds times";
    if (std::ranges::any_of(columns[column], is_fraction) && all(is_number, column) &&
        std::ranges::none_of(columns[1 - column], is_fraction)) {
      return "one holds fractions";
    }
  }
  // The two ends draw on the same ids. A row number shares some with them by chance.
  const double own = overlap(columns[0], columns[1]);
  const double margin = counts_up(columns[0]) ? 1 : 2;
  for (std::size_t column = 1; column + 1 < columns.size() && (columns[0].size() >= 8 || own == 0);
       ++column) {
    const double other = overlap(columns[column], columns[column + 1]);
    const bool varied = std::set(columns[column + 1].begin(), columns[column + 1].end()).size() > 2;
    if (varied && other > 0.2 && other > margin * own)
      return "two later columns share more of their values";
  }
  return nullptr;
}

}  // namespace nodeveil
