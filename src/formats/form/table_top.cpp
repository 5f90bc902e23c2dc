#include "formats/form/table_top.hpp"

#include "formats/form/column_names.hpp"
#include "formats/form/settle.hpp"
#include "formats/text/look_ahead.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {

TableTop::TableTop(LineReader& lines, const ReadOptions& given) : options(given) {
  const std::string kind = options.format.empty() ? extension_of(lines) : options.format;
  spreadsheet_name = kind == "csv" || kind == "tsv";
  tabbed_name = kind == "tsv";
  delimited = options.format == "csv" || (kind == "csv" && options.header == true);
  if (!options.separator.empty())
    separator = chosen(separators, flag("separator"), options.separator);

  for (LookAhead ahead(lines); rows.size() < most_title_rows + 2 && ahead.advance();) {
    const std::string& text = ahead.line();
    if (ahead.number() == 1 && text.size() == 5 && lower_case(text).starts_with("sep=") &&
        (is_delimiter(text.back()) || is_blank(text.back())) && !(separator && options.skip)) {
      separator = separator.value_or(text.back());
      stated_lines = 1;
      continue;
    }
    const TableForm form = form_of(text);
    if (is_empty_row(text, form)) continue;
    (is_comment(text, form) ? comments : rows)
        .push_back({text, ahead.number(), form, fields_of(text, form)});
  }
}

TableForm TableTop::form_of(std::string_view line) const {
  const auto& more = added<AddedReadOptions>(options.reserved);
  TableForm form{.quoting = more.quoting.value_or(Quoting::usual)};
  if (!options.columns.empty()) {
    form.ends = {whole_number(options.columns[0]).value_or(1) - 1,
                 whole_number(options.columns[1]).value_or(2) - 1};
  }
  if (separator) {
    form.separator = *separator;
  } else if (options.format == "tsv") {
    form.separator = '\t';
  } else if (options.format != "edge-list") {
    form.separator = own_separator(line, form.quoting);
    if (delimited && form.separator == blanks)
      form.separator = line.find('\t') == std::string_view::npos ? ',' : '\t';
  }
  if (form.separator == blanks && !separator) {
    // A header may leave the name of an index empty, where an edge list would be indented.
    const bool tabbed_header =
        line.find('\t') != std::string_view::npos &&
        (options.header == true || (line.starts_with('\t') && options.header != false &&
                                    named_ends(fields_of(line, {.separator = '\t'}), false)));
    if (tabbed_header || tabbed_name) form.separator = '\t';
  }
  // In a spreadsheet's rows, "#tag" is an id.
  const bool spreadsheet = is_delimiter(form.separator) || spreadsheet_name;
  form.comments = more.comments.value_or(spreadsheet ? Comments::prose : Comments::both);
  return form;
}

}  // namespace nodeveil
