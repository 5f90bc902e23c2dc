#pragma once

#include "formats/form/table_top.hpp"

namespace nodeveil {

/// What the top of a roster says of its form.
struct RosterTop {
  /// A header that the reader has yet to pass over is the first row.
  enum class FirstRow { unknown, spells_a_header, header, member };

  FirstRow first_row = FirstRow::unknown;
  Row names = {};            ///< Of the columns, as the rows count them.
  bool took_label = false;   ///< Only the word "label" says which column holds the groups.
  Assumptions assumed = {};  ///< Only its widths are set.
};

bool names_members(std::string_view name);
bool names_groups(std::string_view name);

/// Settles the columns and the separator in `options`, and moves `lines` past what is no row.
RosterTop read_roster_top(LineReader& lines, ReadOptions& options, bool secret);

}  // namespace nodeveil
