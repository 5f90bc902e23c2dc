#pragma once

#include "formats/form/form.hpp"
#include "formats/text/line_reader.hpp"

namespace nodeveil {

/// Opens a file under the options, and passes over the lines that they skip.
LineReader open_lines(const std::string& path, const ReadOptions& options,
                      std::function<bool()> cancelled = {});

/// The complete form, from the options, the file's name, its banner or header, and fixed defaults.
/// Where those leave doubt it throws an `InputError` with the options to give. Reads nothing.
Form settle_form(LineReader& lines, const ReadOptions& options);

/// The form of a file that is not a table, or nothing for a table. Reads nothing.
std::optional<Form> recognise_format(LineReader& lines, const ReadOptions& options);

/// The file's extension in lower case, past that of any compression.
std::string extension_of(const LineReader& lines);

}  // namespace nodeveil
