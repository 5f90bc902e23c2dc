#include "cli/release_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/report.hpp"
#include "report/words.hpp"

namespace nodeveil::cli {
namespace {

std::string range_of(Interval interval) {
  return fmt::format("{} to {}", interval.low, interval.high);
}

/// The upper triangle, with a row and a column for each group.
template <class Entry>
std::string as_matrix(const std::string& title, const Release& release, const Entry& entry) {
  const std::vector<Group> groups = release.groups();
  const std::vector<GroupPair> cells = release.cells();
  std::vector<std::vector<std::string>> rows{{""}};
  auto cell = cells.begin();
  for (std::size_t from = 0; from < groups.size(); ++from) {
    const std::string name = escaped(groups[from].name);
    rows.front().push_back(name);
    auto& row = rows.emplace_back(from + 1);
    row.front() =
        groups[from].size ? fmt::format("{} ({})", name, groups[from].size.value_or(0)) : name;
    while (row.size() <= groups.size()) row.push_back(entry(*cell++));
  }
  std::vector<std::size_t> widths(groups.size() + 1);
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column)
      widths[column] = std::max(widths[column], row[column].size());
  }
  std::string text = "\n" + title + "\n";
  for (const auto& row : rows) {
    text += fmt::format("  {:<{}}", row[0], widths[0]);
    for (std::size_t column = 1; column < row.size(); ++column)
      text += fmt::format("   {:>{}}", row[column], widths[column]);
    text += '\n';
  }
  return text;
}

std::string what_the_check_missed(Fit fit, const Release& release, const EstimateOptions& options) {
  // A heavy-tailed graph has about this share of its nodes set aside.
  constexpr double misfit_share = 0.05;
  const bool is_weak =
      static_cast<double>(fit.undetected) >
      (misfit_share + 4 * options.corruption.value_or(0)) * static_cast<double>(release.nodes);
  return std::string(
             "Nodes that are set aside count as typical ones, however many edges they have.\n") +
         (is_weak ? "At this epsilon and node count the check of fit is weak, so a graph far from "
                    "the model can pass it with a wrong count.\n"
                  : "");
}

/// A spreadsheet would take much else for a formula, a number, a date or a truth value. An
/// apostrophe keeps it text.
std::string as_text_cell(const std::string& name) {
  std::string word = name.substr(0, name.find_first_of("0123456789 -/.,"));
  std::ranges::transform(word, word.begin(), [](unsigned char letter) {
    return static_cast<char>(std::tolower(letter));
  });
  const bool is_date =
      name.find_first_of("0123456789") != std::string::npos && word.size() >= 3 &&
      is_listed(" jan feb mar apr may jun jul aug sep oct nov dec ", word.substr(0, 3));
  // 0xEF starts the full-width signs.
  const auto first = static_cast<unsigned char>(name.front());
  const bool is_letter =
      std::isalpha(first) != 0 || (first >= 0xC3 && first != 0xE2 && first != 0xEF);
  std::string cell = is_letter && !is_date && word != "true" && word != "false" ? "\"" : "\"'";
  for (const char letter : escaped(name)) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

}  // namespace

std::string table_totals(const TableSummary& table) {
  const auto shown = [](Total total) {
    return fmt::format("{} ({})", total.edges, range_of(total.interval));
  };
  return as_lines(
      {{"within_groups", shown(table.within)}, {"between_groups", shown(table.between)}});
}

std::string misfit_note(const Release& release) {
  const std::optional<Fit> fit = release.fit();
  if (!fit || fit->fits) return "";
  return "Warning: " + misfit_warning(release.model) + ".\n";
}

std::string release_as_text(const Release& release, const EstimateOptions& options) {
  Json fields = fields_of(release, options);
  const Interval interval = release.interval();
  const std::string level = fmt::format("{:g}%", 100 * interval.confidence);
  const std::optional<Fit> fit = release.fit();
  fields["interval"] = fmt::format(
      "{} ({})", range_of(interval),
      fit && !fit->fits ? "no confidence, since the model does not fit" : level + " confidence");
  for (const char* key : {"fit", "warnings", "private", "groups", "cells", "mostly_noise"})
    fields.erase(key);
  const std::optional<TableSummary> table = release.table();
  for (const char* key : {"within", "between"}) fields.erase(key);
  std::string notes;
  if (release.nodes == 0) {
    for (const char* key : {"average_degree", "density", "nodes"}) fields.erase(key);
    if (release.groups().empty())
      notes = "The average degree and the density need a public node count, from --nodes.\n";
  }
  if (fit)
    fields["set_aside"] = fmt::format("about {} nodes (the check of fit passes up to {})",
                                      fit->set_aside, fit->undetected);
  if (fit && fit->fits) notes += what_the_check_missed(*fit, release, options);
  std::string text = misfit_note(release) + as_lines(fields);
  if (table) {
    text += table_totals(*table);
    text += as_matrix("Edges between groups", release,
                      [](const GroupPair& cell) { return std::to_string(cell.edges); });
    text += as_matrix("Intervals, each with " + level + " confidence", release,
                      [](const GroupPair& cell) { return range_of(cell.interval); });
    if (release.nodes > 0) {
      text += as_matrix("Densities", release, [](const GroupPair& cell) {
        return fmt::format("{:.3g}", cell.density.value_or(0));
      });
    }
    text += '\n';
    if (table->mostly_noise) text += mostly_noise_note;
  }
  if (!release.is_private) return text + notes + not_private_note;
  return text + notes +
         (fit && !fit->fits
              ? "These figures are private, but the warning above says why they may be far off.\n"
              : "These figures are noisy on purpose, and may be published.\n");
}

std::string release_as_csv(const Release& release) {
  std::string text = "from,to,edges,low,high,confidence,density\n";
  const auto add_row = [&](const std::string& names, std::uint64_t edges, Interval interval,
                           std::optional<double> density) {
    text += fmt::format("{},{},{},{},{},{}\n", names, edges, interval.low, interval.high,
                        interval.confidence, density ? fmt::format("{:.6g}", *density) : "");
  };
  for (const GroupPair& cell : release.cells())
    add_row(as_text_cell(cell.from) + "," + as_text_cell(cell.to), cell.edges, cell.interval,
            cell.density);
  if (release.groups().empty())
    add_row(",", release.edges, release.interval(),
            release.nodes > 0 ? std::optional(release.density) : std::nullopt);
  return text;
}

}  // namespace nodeveil::cli
