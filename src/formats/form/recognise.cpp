// A format's own opening decides, then the extension. What is left is a table. No row of two plain
// ids spells an opening.

#include "formats/form/foreign.hpp"
#include "formats/form/settle.hpp"
#include "formats/text/look_ahead.hpp"

namespace nodeveil {
namespace {

constexpr auto openings = std::to_array<Choice<Format>>({
    {"%%matrixmarket", Format::matrix_market},
    {"%matrixmarket", Format::matrix_market},
    {"%% matrixmarket", Format::matrix_market},
    {"% matrixmarket", Format::matrix_market},
    {"*vertices", Format::pajek},
    {"*network", Format::pajek},
    {"*description", Format::pajek},
    {"<?xml", Format::graphml},
    {"<!--", Format::graphml},
    {"<graphml", Format::graphml},
    {"<gexf", Format::gexf},
    {"<!doctype graphml", Format::graphml},
    {"<!doctype gexf", Format::gexf},
});

constexpr auto extensions = std::to_array<Choice<Format>>({
    {"mtx", Format::matrix_market},
    {"graph", Format::metis},
    {"metis", Format::metis},
    {"col", Format::dimacs},
    {"clq", Format::dimacs},
    {"dimacs", Format::dimacs},
    {"gml", Format::gml},
    {"graphml", Format::graphml},
    {"gexf", Format::gexf},
    {"adjlist", Format::adjacency_list},
    {"sif", Format::sif},
    {"lgl", Format::lgl},
    {"ncol", Format::ncol},
    {"tgf", Format::tgf},
});

template <class Value, std::size_t count>
std::optional<Value> opened_by(const std::array<Choice<Value>, count>& marks,
                               std::string_view line) {
  const std::string start = lower_case(line.substr(0, 32));
  for (const Choice<Value>& mark : marks) {
    if (start.starts_with(mark.name)) return mark.value;
  }
  return std::nullopt;
}

/// Whether `p KIND NODES EDGES` follows the comments.
bool opens_dimacs(LineReader& lines) {
  for (LookAhead ahead(lines); ahead.advance();) {
    std::string_view rest = ahead.line();
    const std::string_view word = take_word(rest);
    if (word == "c" || word.starts_with('%') || word.starts_with('#')) continue;
    return word == "p" && !real_number(take_word(rest)) && whole_number(take_word(rest)) &&
           whole_number(take_word(rest));
  }
  return false;
}

/// Whether `graph [` follows any lines such as `Creator "yEd"`.
bool opens_gml(LineReader& lines) {
  LookAhead ahead(lines);
  const auto next_statement = [&] {
    while (ahead.advance()) {
      if (!trim(ahead.line()).starts_with('#')) return trim(ahead.line());
    }
    return std::string_view();
  };
  for (int count = 0; count < 10; ++count) {
    std::string_view rest = next_statement();
    if (const std::size_t quote = rest.rfind('"');
        quote != std::string_view::npos && lower_case(rest).starts_with("creator")) {
      rest = trim(rest.substr(quote + 1));
    }
    if (!rest.starts_with("graph")) continue;
    rest = trim(rest.substr(5));
    if ((rest.empty() ? next_statement() : rest).starts_with('[')) return true;
  }
  return false;
}

std::optional<Format> format_by_opening(LineReader& lines) {
  for (LookAhead ahead(lines); ahead.advance();) {
    const std::string_view line = trim(ahead.line());
    if (const auto format = opened_by(openings, line)) return format;
    if (!line.starts_with('%') && !line.starts_with('#')) break;
  }
  if (const char* foreign = foreign_kind_by_opening(lines))
    throw ForeignFile(printable(lines.name()) + ": looks like " + foreign + "; " + flag("format") +
                      " overrides that");
  if (opens_dimacs(lines)) return Format::dimacs;
  return opens_gml(lines) ? std::optional(Format::gml) : std::nullopt;
}

}  // namespace

std::string extension_of(const LineReader& lines) {
  std::string name = lower_case(lines.name());
  for (const std::string_view packed : {".gz", ".bz2", ".xz", ".zst"}) {
    if (name.ends_with(packed)) name.resize(name.size() - packed.size());
  }
  const std::size_t dot = name.find_last_of("./");
  return dot != std::string::npos && name[dot] == '.' ? name.substr(dot + 1) : "";
}

std::optional<Form> recognise_format(LineReader& lines, const ReadOptions& options) {
  if (!options.format.empty()) {
    const Format format = chosen(formats, flag("format"), options.format);
    return is_table(format) ? std::nullopt : std::optional(Form{.format = format});
  }
  const std::string extension = extension_of(lines);
  const auto* named = std::ranges::find(extensions, extension, &Choice<Format>::name);

  // These have no opening of their own, so any first row may be theirs.
  if (named != extensions.end() && named->value >= Format::adjacency_list &&
      !asks_for_table(options))
    return Form{.format = named->value};
  if (const auto format = format_by_opening(lines)) {
    if (asks_for_table(options)) {
      lines.fail_at(0, "looks like " + name_of(formats, *format) + ", which takes no " +
                           options_for_tables() + "; " + flag("format") + " overrides that");
    }
    const bool agrees = named != extensions.end() ? named->value == format
                                                  : extension == "net" && format == Format::pajek;
    return Form{.format = *format, .assumed = {.format = !agrees}};
  }
  // No bytes at all are the graph with no edges, under any name.
  if (named == extensions.end() || asks_for_table(options) || lines.peek(1).empty())
    return std::nullopt;
  return Form{.format = named->value};
}

}  // namespace nodeveil
