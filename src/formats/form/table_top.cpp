#include "formats/form/table_top.hpp"

#include "formats/form/column_names.hpp"
#include "formats/form/settle.hpp"
#include "formats/text/limits.hpp"
#include "formats/text/look_ahead.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {

TableTop::TableTop(LineReader& lines, const ReadOptions& given, const HeaderTest& is_header)
    : options(given) {
  const std::string kind = options.format.empty() ? extension_of(lines) : options.format;
  spreadsheet_name = kind == "csv" || kind == "tsv";
  tabbed_name = kind == "tsv";
  delimited = options.format == "csv" || (kind == "csv" && options.header == true);
  if (!options.separator.empty()) separator = separator_named(options.separator);

  std::optional<std::uint64_t> sure_header;
  for (LookAhead ahead(lines); rows.size() < most_title_rows + 2 && ahead.advance();) {
    const std::string& text = ahead.line();
    if (ahead.number() == 1 && text.size() == 5 && lower_case(text).starts_with("sep=") &&
        (is_delimiter(text.back()) || is_blank(text.back())) && !(separator && options.skip)) {
      separator = separator.value_or(text.back());
      stated_lines = 1;
      continue;
    }
    const TableForm form = form_of(text);
    check_row_size(lines, text, form);
    if (is_empty_row(text, form)) continue;
    const bool comment = is_comment(text, form);
    Line& line = (comment ? comments : rows).emplace_back(Line{text, ahead.number(), 0, form, {}});
    const char between = separator_in(text, form);
    bool open = leaves_quote_open(text, between, form.quoting);
    if (open && comment && rows.empty()) {
      if (!sure_header) sure_header = find_sure_header(lines, is_header);
      // What stands above a header is public, so it is no one's row.
      open = *sure_header == 0;
      if (!open) stated_lines = *sure_header - 1;
    }
    while (open && ahead.advance()) {
      lines.check_token(line.text.append("\n").append(ahead.line()).size());
      open = keeps_quote_open(ahead.line(), between);
    }
    line.last_number = ahead.number();
    if (!comment) line.fields = fields_of(line.text, form);
    if (lines.is_limited() && comments.size() > max_top_comments) {
      lines.fail_at(0, "the comments at the top are past the limit of " +
                           std::to_string(max_top_comments) + " lines; if they are rows, give " +
                           flag("comment", "none"));
    }
  }
}

bool TableTop::names_ends(const Line& line) {
  return named_ends(line.fields, line.quoted()).has_value();
}

std::uint64_t TableTop::find_sure_header(LineReader& lines, const HeaderTest& is_header) const {
  for (LookAhead ahead(lines); ahead.advance();) {
    const std::string& text = ahead.line();
    const TableForm form = form_of(text);
    check_row_size(lines, text, form);
    if (ahead.number() <= stated_lines || is_empty_row(text, form) || is_comment(text, form))
      continue;
    const bool by_name = !std::ranges::all_of(
        options.columns, [](const auto& name) { return whole_number(name).has_value(); });
    const bool spreadsheet =
        is_delimiter(form.separator) || (spreadsheet_name && separator_in(text, form) == '\t');
    const Line first{text, ahead.number(), ahead.number(), form, fields_of(text, form)};
    return options.header.value_or(by_name || (spreadsheet && is_header(first))) ? first.number : 0;
  }
  return 0;
}

void check_row_size(const LineReader& lines, std::string_view row, const TableForm& form) {
  if (row.size() < max_columns || !lines.is_limited()) return;
  std::string storage;
  std::size_t count = 0;
  for (FieldCursor cursor(row, separator_in(row, form), form.quoting != Quoting::none);
       !cursor.done();) {
    lines.check_token(cursor.next(storage).size());
    if (++count > max_columns)
      lines.fail("a row has more columns than the limit of " + std::to_string(max_columns));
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
