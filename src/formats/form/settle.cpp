#include "formats/form/settle.hpp"

#include "formats/form/table_form.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {

LineReader open_lines(const std::string& path, const ReadOptions& options,
                      std::function<bool()> cancelled) {
  validate(options);
  LineReader lines(path, text_form_of(options), std::move(cancelled));
  if (options.guess) lines.limit_size();
  while (lines.number() < options.skip.value_or(0) && lines.advance_any()) {
  }
  return lines;
}

Form settle_form(LineReader& lines, const ReadOptions& options) {
  if (const auto form = recognise_format(lines, options)) return *form;
  const TableDraft draft = draft_table(lines, options);
  if (!draft.columns_in_doubt && !draft.header_in_doubt) return draft.form;
  lines.fail_at(
      0,
      std::string("the layout leaves doubt, and a guess from the rows would depend on the graph. "
                  "Give ") +
          (draft.columns_in_doubt ? give_columns() : "") +
          (draft.columns_in_doubt && draft.header_in_doubt ? ", and " : "") +
          (draft.header_in_doubt
               ? flag("header", "yes") + " or " + flag("header", "no") + " for the first row"
               : "") +
          ". `nodeveil inspect` suggests these options");
}

}  // namespace nodeveil
