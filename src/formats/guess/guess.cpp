#include "formats/guess/guess.hpp"

#include "formats/form/settle.hpp"
#include "formats/form/table_form.hpp"
#include "formats/guess/table_guesses.hpp"
#include "formats/guess/table_head.hpp"

namespace nodeveil {
namespace {

/// The draft with the separator that most rows have, which need not be the first row's.
TableDraft draft_by_vote(LineReader& lines, ReadOptions options, const TableHead& head) {
  if (!TableTop(lines, options).separator && options.format != "tsv" &&
      options.format != "edge-list") {
    const char shared = options.format == "csv" ? head.shared_separator(";,\t|", ',')
                                                : head.shared_separator("\t;,|", blanks);
    if (is_delimiter(shared)) {
      options.separator = name_of(separators, shared);
    } else if (options.format.empty() &&
               is_delimiter(draft_table(lines, options).form.table.separator)) {
      options.separator = name_of(separators, blanks);
    }
  }
  return draft_table(lines, options);
}

void refuse_late_header(LineReader& lines, const TableHead& head, const Form& form) {
  const std::vector<Row> rows = head.rows(form);
  const auto late = late_header(rows);
  if (!late) return;
  const auto line = std::ranges::find_if(head.lines, [&](const TableHead::Line& one) {
    Row row = fields_of(one.text, form.table);
    row.resize(filled_width(row));
    return row == rows[*late];
  });
  const std::uint64_t number = lines.number() + line->number;
  lines.fail_at(number, "this looks like a header, but a row above it looks like an edge. Give " +
                            flag("skip", std::to_string(number - 1)) + " or " +
                            flag("header", "no"));
}

Form guess_table(LineReader& lines, const ReadOptions& options) {
  const TableHead head(lines);
  TableDraft draft = draft_by_vote(lines, options, head);
  TableForm& table = draft.form.table;
  const std::vector<Row> rows = head.rows(draft.form);
  if (rows.empty()) return draft.form;
  if (!options.header && !table.header) refuse_late_header(lines, head, draft.form);

  const std::size_t widest = std::ranges::max_element(rows, {}, &Row::size)->size();
  const bool columns_in_doubt = !draft.ends_named && widest > 2;
  if (columns_in_doubt && looks_like_matrix(rows, head.is_all)) {
    lines.fail_at(0,
                  "looks like an adjacency matrix, which is not read: save it as an edge list. If "
                  "it is one, give " +
                      flag("columns"));
  }
  const bool by_default = !draft.ends_named || !options.columns.empty();
  const bool row_names = options.columns.empty() && options.header != false &&
                         has_row_names(rows) && draft.form.assumed.least_fields == 0;
  if (!options.header && !table.header && by_default)
    table.header = row_names || guess_header(rows, table.ends, draft.spreadsheet);
  // A pandas index stands below an empty name, and R's below none.
  const bool indexed = columns_in_doubt && widest == 3 && rows[0].size() == 3 && rows[0][0].empty();
  if (table.header && row_names && table.has_further_columns())
    lines.fail_at(0, "the header is one column short, so give " + flag("columns") +
                         " and every other column by number");
  if (table.header && (row_names || indexed)) {
    table.ends = {table.ends[0] + 1, table.ends[1] + 1};
  } else if (const char* doubt =
                 columns_in_doubt ? doubt_about_first_columns(rows, table.header) : nullptr) {
    lines.fail_at(0, std::string("the first two columns are unlikely to be the ends: ") + doubt +
                         ". Give " + flag("columns") + ", such as " + flag("columns", "2,3") +
                         ", or " + flag("format"));
  }
  draft.form.format = table_format(draft);
  return draft.form;
}

Form guess_form(LineReader& lines, const ReadOptions& options) {
  if (const auto form = recognise_format(lines, options)) return *form;
  const bool may_be_metis = options.format.empty() && !asks_for_table(options);
  if (may_be_metis && looks_like_metis(lines)) return {.format = Format::metis};
  return guess_table(lines, options);
}

/// What a release would have taken, if that is the same form.
std::optional<Form> settled_alike(LineReader& lines, const ReadOptions& options,
                                  const Form& guessed) {
  try {
    const Form settled = settle_form(lines, options);
    if (settled.format == guessed.format && settled.title_lines == guessed.title_lines &&
        settled.table == guessed.table) {
      return settled;
    }
  } catch (const InputError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

Adjacency read_with_guesses(GraphFile& file) {
  LineReader& lines = file.lines;
  lines.limit_size([&] { return file.ids.size(); });
  const Form guessed = guess_form(lines, file.options);
  const std::optional<Form> settled = settled_alike(lines, file.options, guessed);
  file.source.guessed = !settled;
  return file.read(settled.value_or(guessed));
}

}  // namespace nodeveil
