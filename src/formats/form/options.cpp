// The parts of a form as the public API spells them.

#include "formats/form/form.hpp"
#include "formats/form/strict_form.hpp"
#include "formats/text/fields.hpp"
#include "formats/text/limits.hpp"
#include "report/words.hpp"
#include "trusted/read/adjacency.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

void validate_columns(const ReadOptions& options) {
  const auto& columns = options.columns;
  if (columns.empty()) return;
  const auto is_sound = [](const std::string& column) {
    const std::uint64_t number = whole_number(column).value_or(1);
    return !column.empty() && number >= 1 && number <= max_columns;
  };
  if (columns.size() != 2 || columns[0] == columns[1] || !std::ranges::all_of(columns, is_sound)) {
    throw OptionError(flag("columns") +
                      " takes two different columns, by name or by number from 1, such as 2,3");
  }
  if (options.header == false && !(whole_number(columns[0]) && whole_number(columns[1]))) {
    throw OptionError(flag("columns") + " by name needs a header, so it cannot go with " +
                      flag("header", "no"));
  }
}

}  // namespace

ReadOptions& ReadOptions::set_compression(const std::string& name) {
  change<AddedReadOptions>(reserved).text.compression =
      chosen(compressions, flag("compression"), lower_case(name));
  return *this;
}

ReadOptions& ReadOptions::set_encoding(const std::string& name) {
  change<AddedReadOptions>(reserved).text.encoding =
      chosen(encodings, flag("encoding"), lower_case(name));
  return *this;
}

ReadOptions& ReadOptions::set_quote(const std::string& name) {
  change<AddedReadOptions>(reserved).quoting = chosen(quotings, flag("quote"), name);
  return *this;
}

ReadOptions& ReadOptions::set_comment(const std::string& name) {
  change<AddedReadOptions>(reserved).comments = chosen(comment_kinds, flag("comment"), name);
  return *this;
}

ReadOptions& ReadOptions::set_two_sided(bool two_sided) {
  change<AddedReadOptions>(reserved).two_sided = two_sided;
  return *this;
}

ReadOptions& ReadOptions::set_numeric_ids(bool numeric) {
  change<AddedReadOptions>(reserved).numeric_ids = numeric;
  return *this;
}

ReadOptions& ReadOptions::set_missing(const std::string& text) {
  change<AddedReadOptions>(reserved).missing = text;
  return *this;
}

ReadOptions& ReadOptions::set_secret_nodes(bool secret) {
  change<AddedReadOptions>(reserved).secret_nodes = secret;
  return *this;
}

ReadOptions& ReadOptions::set_strict(bool strict) {
  change<AddedReadOptions>(reserved).strict = strict;
  return *this;
}

void validate(const ReadOptions& options) {
  if ((options.nodes || options.ids_are_public) &&
      added<AddedReadOptions>(options.reserved).secret_nodes)
    throw OptionError(flag("nodes") + " cannot be both public and secret");
  if (options.nodes) validate_node_count(*options.nodes);
  if (!options.separator.empty()) chosen(separators, flag("separator"), options.separator);
  validate_columns(options);
  if (is_strict(options)) validate_strict(options);
  if (options.format.empty() || is_table(chosen(formats, flag("format"), options.format))) return;
  if (!options.columns.empty() || !options.separator.empty() ||
      added<AddedReadOptions>(options.reserved).two_sided == true) {
    throw OptionError(flag("columns") + ", " + flag("separator") + " and " + flag("two-sided") +
                      " are for edge lists, CSV and TSV, not " + options.format);
  }
}

ReadOptions GraphSource::pinned() const {
  ReadOptions pins{.format = format, .separator = separator, .skip = skipped_lines};
  if (compression.empty()) throw InputError("a graph in memory has no form");
  for (const std::uint64_t column : columns) pins.columns.push_back(std::to_string(column));
  if (added<AddedSource>(reserved).strict) return pins.set_strict(true);
  pins.set_compression(compression).set_encoding(encoding);
  pins.set_numeric_ids(added<AddedSource>(reserved).numeric_ids)
      .set_missing(added<AddedSource>(reserved).missing);
  if (columns.empty()) return pins;
  const TableForm& table = added<AddedSource>(reserved).table;
  pins.header = header;

  return pins.set_quote(name_of(quotings, table.quoting))
      .set_comment(name_of(comment_kinds, table.comments))
      .set_two_sided(table.two_sided);
}

std::string GraphSource::options() const {
  if (compression.empty()) return {};
  if (added<AddedSource>(reserved).strict) {
    return "--strict --separator " + separator + " --columns " + std::to_string(columns[0]) + "," +
           std::to_string(columns[1]);
  }
  const auto answer = [](bool yes) { return yes ? "yes" : "no"; };
  std::string text = "--format " + format;
  if (!columns.empty()) {
    text += " --separator " + separator + " --columns " + std::to_string(columns[0]) + "," +
            std::to_string(columns[1]) + " --header " + answer(header);
  }
  text += " --skip " + std::to_string(skipped_lines);
  if (!columns.empty()) {
    const TableForm& table = added<AddedSource>(reserved).table;
    text += " --quote " + name_of(quotings, table.quoting) + " --comment " +
            name_of(comment_kinds, table.comments) + " --two-sided " + answer(table.two_sided);
  }
  const auto& more = added<AddedSource>(reserved);
  if (more.numeric_ids) text += " --numeric-ids yes";
  // After a space, a value that starts with a dash could be taken for an option.
  if (!more.missing.empty())
    text.append(more.missing[0] == '-' ? " --missing=" : " --missing ")
        .append(shell_word(more.missing));
  return text + " --encoding " + encoding + " --compression " + compression;
}

}  // namespace nodeveil
