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

void validate_columns(const char* option, const std::vector<std::string>& columns,
                      const ReadOptions& options) {
  for (const std::string& column : columns) {
    const std::uint64_t number = whole_number(column).value_or(1);
    if (column.empty() || number < 1 || number > max_columns ||
        std::ranges::count(columns, column) > 1)
      throw OptionError(flag(option) +
                        " takes different columns, by name or by number from 1, such as 2,3");
    if (options.header == false && !whole_number(column))
      throw OptionError(flag(option) + " by name needs a header, so it cannot go with " +
                        flag("header", "no"));
  }
}

void validate_table_columns(const ReadOptions& options) {
  const auto& more = added<AddedReadOptions>(options.reserved);
  if (options.columns.size() == 1)
    throw OptionError(flag("columns") + " takes two different columns or more, such as 2,3");
  validate_columns("columns", options.columns, options);
  if (!more.nonzero.empty()) validate_columns("nonzero", {more.nonzero}, options);
  if (more.end_groups.empty()) return;
  validate_columns("end-groups", more.end_groups, options);
  if (options.columns.size() > 2 || !more.list_separator.empty() || !more.group_attribute.empty()) {
    throw OptionError(flag("end-groups") + " needs two ends in a row, so it goes with no " +
                      flag("list-separator") + ", " + flag("group-attribute") + " or third of " +
                      flag("columns"));
  }
}

std::string numbered_from_one(std::span<const std::size_t> columns) {
  std::string text;
  for (const std::size_t column : columns)
    text.append(text.empty() ? "" : ",").append(std::to_string(column + 1));
  return text;
}

}  // namespace

bool is_long_separator(std::string_view text) {
  const auto is_mark = [](char letter) {
    return is_blank(letter) ||
           (std::ispunct(static_cast<unsigned char>(letter)) != 0 && letter != '"');
  };
  return !text.empty() && std::ranges::all_of(text, is_mark) &&
         std::ranges::count(separators, text, &Choice<char>::name) == 0;
}

char separator_named(const std::string& name) {
  if (is_long_separator(name)) return separator_mark;
  try {
    return chosen(separators, flag("separator"), name);
  } catch (const InputError& error) {
    throw Refusal::of(error).between({}, ". It also takes any punctuation, such as ::");
  }
}

TextForm text_form_of(const ReadOptions& options) {
  TextForm form = added<AddedReadOptions>(options.reserved).text;
  if (is_long_separator(options.separator)) form.separator = options.separator;
  return form;
}

std::vector<std::size_t> TableForm::used_columns() const {
  std::vector used(ends.begin(), ends.end());
  used.insert(used.end(), more_targets.begin(), more_targets.end());
  if (nonzero) used.push_back(*nonzero);
  if (end_groups) used.insert(used.end(), end_groups->begin(), end_groups->end());
  return used;
}

bool asks_for_table(const ReadOptions& options) {
  const auto& more = added<AddedReadOptions>(options.reserved);
  return !options.columns.empty() || !options.separator.empty() || more.two_sided == true ||
         !more.list_separator.empty() || !more.nonzero.empty() || !more.end_groups.empty();
}

Message options_for_tables() {
  return flag("columns") + ", " + flag("separator") + ", " + flag("two-sided") + ", " +
         flag("list-separator") + ", " + flag("nonzero") + " and " + flag("end-groups");
}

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
  change<AddedReadOptions>(reserved).missing.clear();
  return add_missing(text);
}

ReadOptions& ReadOptions::add_missing(const std::string& text) {
  if (!text.empty()) change<AddedReadOptions>(reserved).missing.push_back(text);
  return *this;
}

ReadOptions& ReadOptions::set_list_separator(const std::string& letters) {
  if (std::ranges::any_of(
          letters, [](unsigned char letter) { return letter > '~' || std::isalnum(letter) != 0; }))
    throw OptionError(flag("list-separator") + " takes the marks themselves, such as ,; and not " +
                      excerpt(letters));
  change<AddedReadOptions>(reserved).list_separator = letters;
  return *this;
}

ReadOptions& ReadOptions::set_end_groups(const std::string& first, const std::string& second) {
  change<AddedReadOptions>(reserved).end_groups = {first, second};
  return *this;
}

ReadOptions& ReadOptions::set_nonzero(const std::string& column) {
  change<AddedReadOptions>(reserved).nonzero = column;
  return *this;
}

ReadOptions& ReadOptions::set_id_attribute(const std::string& name) {
  change<AddedReadOptions>(reserved).id_attribute = name;
  return *this;
}

ReadOptions& ReadOptions::set_group_attribute(const std::string& name) {
  change<AddedReadOptions>(reserved).group_attribute = name;
  return *this;
}

ReadOptions& ReadOptions::set_drop_ungrouped(bool drop) {
  change<AddedReadOptions>(reserved).drop_ungrouped = drop;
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
  if (!options.separator.empty()) separator_named(options.separator);
  validate_table_columns(options);
  if (is_strict(options)) validate_strict(options);
  if (options.format.empty() || is_table(chosen(formats, flag("format"), options.format))) return;
  if (asks_for_table(options))
    throw OptionError(options_for_tables() + " are for edge lists, CSV and TSV, not " +
                      options.format);
}

ReadOptions GraphSource::pinned() const {
  ReadOptions pins{.format = format, .separator = separator, .skip = skipped_lines};
  if (compression.empty()) throw InputError("a graph in memory has no form");
  for (const std::uint64_t column : columns) pins.columns.push_back(std::to_string(column));
  if (added<AddedSource>(reserved).strict) return pins.set_strict(true);
  const AddedReadOptions& given = added<AddedSource>(reserved).given;
  pins.set_compression(compression).set_encoding(encoding).set_numeric_ids(given.numeric_ids);
  for (const std::string& code : given.missing) pins.add_missing(code);
  pins.set_id_attribute(given.id_attribute).set_group_attribute(given.group_attribute);
  if (columns.empty()) return pins;
  const TableForm& table = added<AddedSource>(reserved).table;
  pins.header = header;
  pins.set_list_separator(given.list_separator);
  if (table.nonzero) pins.set_nonzero(std::to_string(*table.nonzero + 1));
  if (const auto groups = table.end_groups)
    pins.set_end_groups(std::to_string((*groups)[0] + 1), std::to_string((*groups)[1] + 1));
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
  const TableForm& table = added<AddedSource>(reserved).table;
  std::string text = "--format " + format;
  const auto add = [&](const char* option, const std::string& value) {
    if (!value.empty()) text.append(" ").append(option_and_value(option, value));
  };
  if (!columns.empty()) {
    add("separator", separator);
    add("columns", numbered_from_one(
                       std::span<const std::size_t>(table.used_columns()).first(columns.size())));
    add("header", answer(header));
  }
  add("skip", std::to_string(skipped_lines));
  if (!columns.empty()) {
    add("quote", name_of(quotings, table.quoting));
    add("comment", name_of(comment_kinds, table.comments));
    add("two-sided", answer(table.two_sided));
  }
  const AddedReadOptions& given = added<AddedSource>(reserved).given;
  if (given.numeric_ids) add("numeric-ids", "yes");
  for (const std::string& code : given.missing) add("missing", code);
  add("list-separator", given.list_separator);
  if (table.nonzero) add("nonzero", std::to_string(*table.nonzero + 1));
  if (table.end_groups) add("end-groups", numbered_from_one(*table.end_groups));
  add("id-attribute", given.id_attribute);
  add("group-attribute", given.group_attribute);
  return text + " --encoding " + encoding + " --compression " + compression;
}

}  // namespace nodeveil
