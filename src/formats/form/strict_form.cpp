#include "formats/form/strict_form.hpp"

#include <filesystem>

#include "formats/form/form.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {

bool is_strict(const ReadOptions& options) {
  return added<AddedReadOptions>(options.reserved).strict;
}

void validate_strict(const ReadOptions& options) {
  const auto& more = added<AddedReadOptions>(options.reserved);
  const auto refuse_if = [](bool given, const Message& option) {
    if (!given) return;
    throw OptionError(flag("strict") + " reads plain CSV with a header, and takes no " + option +
                      ". `nodeveil convert` takes it, and writes such a file");
  };
  refuse_if(!options.format.empty() && options.format != "csv", flag("format"));
  refuse_if(options.header == false, flag("header", "no"));
  refuse_if(options.skip > 0U, flag("skip"));
  refuse_if(is_long_separator(options.separator), flag("separator", options.separator));
  refuse_if(strict_form_of(options).separator == blanks, flag("separator", "blanks"));
  refuse_if(more.text.compression > Compression::none, flag("compression"));
  refuse_if(more.text.encoding.has_value(), flag("encoding"));
  refuse_if(more.quoting == Quoting::none, flag("quote", "none"));
  refuse_if(more.comments > Comments::none, flag("comment"));
  refuse_if(more.two_sided == true, flag("two-sided"));
  refuse_if(more.numeric_ids, flag("numeric-ids"));
  refuse_if(!more.missing.empty(), flag("missing"));
  refuse_if(options.columns.size() > 2, "third of " + flag("columns"));
  refuse_if(!more.list_separator.empty(), flag("list-separator"));
  refuse_if(!more.nonzero.empty(), flag("nonzero"));
  refuse_if(!more.end_groups.empty(), flag("end-groups"));
  refuse_if(!more.id_attribute.empty(), flag("id-attribute"));
  refuse_if(!more.group_attribute.empty(), flag("group-attribute"));
}

StrictForm strict_form_of(const ReadOptions& options) {
  StrictForm form;
  if (!options.separator.empty())
    form.separator = chosen(separators, flag("separator"), options.separator);
  if (!options.columns.empty()) form.columns = {options.columns[0], options.columns[1]};
  return form;
}

GraphSource strict_source(const Records& records, const ReadOptions& options) {
  GraphSource source{.format = "csv",
                     .compression = "none",
                     .encoding = "utf-8",
                     .separator = name_of(separators, strict_form_of(options).separator),
                     .columns = {records.columns()[0] + 1, records.columns()[1] + 1},
                     .header = true};
  change<AddedSource>(source.reserved).strict = true;
  return source;
}

bool can_be_read_again(const std::string& path) {
  std::error_code ignored;
  return path != "-" && std::filesystem::is_regular_file(path, ignored);
}

std::optional<ReadOptions> strict_candidate(const std::string& path, const GraphSource& source) {
  if (!can_be_read_again(path) || !source.header || source.compression != "none" ||
      source.skipped_lines > 0 || source.separator == "blanks") {
    return std::nullopt;
  }
  return ReadOptions{.separator = source.separator, .columns = source.pinned().columns}.set_strict(
      true);
}

}  // namespace nodeveil
