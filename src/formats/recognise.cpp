// A format's own opening decides, then the extension. What is left is a table.

#include <array>

#include "formats/readers.hpp"
#include "io/fields.hpp"

namespace nodeveil {
namespace {

struct Mark {
  std::string_view text;
  const char* format;
};

constexpr std::array openings{Mark{"%%matrixmarket", "matrix-market"},
                              Mark{"%matrixmarket", "matrix-market"},
                              Mark{"%% matrixmarket", "matrix-market"},
                              Mark{"% matrixmarket", "matrix-market"},
                              Mark{"*vertices", "pajek"},
                              Mark{"*network", "pajek"},
                              Mark{"<?xml", "graphml"},
                              Mark{"<!--", "graphml"},
                              Mark{"<graphml", "graphml"},
                              Mark{"<gexf", "gexf"},
                              Mark{"<!doctype graphml", "graphml"},
                              Mark{"<!doctype gexf", "gexf"}};

constexpr std::array foreign_openings{
    Mark{"<!doctype", "HTML"},    Mark{"<html", "HTML"},
    Mark{"{\"", "JSON"},          Mark{"[{", "JSON"},
    Mark{"[[", "JSON"},           Mark{"digraph ", "DOT"},
    Mark{"strict graph ", "DOT"}, Mark{"strict digraph ", "DOT"},
    Mark{"nodedef>", "GDF"},      Mark{"dl n=", "UCINET's DL"},
    Mark{"leda.graph", "LEDA"},   Mark{"version https://git-lfs", "a Git LFS pointer"}};

constexpr std::array extensions{
    Mark{"mtx", "matrix-market"}, Mark{"graph", "metis"},     Mark{"metis", "metis"},
    Mark{"col", "dimacs"},        Mark{"clq", "dimacs"},      Mark{"dimacs", "dimacs"},
    Mark{"gml", "gml"},           Mark{"graphml", "graphml"}, Mark{"gexf", "gexf"}};

template <class Marks>
const char* opened_by(const Marks& marks, std::string_view line) {
  const std::string start = lower_case(line.substr(0, 32));
  for (const Mark& mark : marks) {
    if (start.starts_with(mark.text)) return mark.format;
  }
  return nullptr;
}

/// Whether `p KIND NODES EDGES` follows the comments.
bool opens_dimacs(const Head& head) {
  for (LineReader lines("", head.text); lines.advance_past('c');) {
    std::string_view rest = lines.line();
    if (trim(rest).starts_with('%') || trim(rest).starts_with('#')) continue;
    if (take_word(rest) != "p") return false;
    return !real_number(take_word(rest)) && whole_number(take_word(rest)) &&
           whole_number(take_word(rest));
  }
  return false;
}

/// Whether `graph [` follows any lines such as `Creator "yEd"`.
bool opens_gml(const Head& head) {
  LineReader lines("", head.text);
  for (int count = 0; count < 10 && lines.advance_past('#'); ++count) {
    std::string_view rest = trim(lines.line());
    if (const std::size_t quote = rest.rfind('"');
        quote != std::string_view::npos && lower_case(rest).starts_with("creator")) {
      rest = trim(rest.substr(quote + 1));
    }
    if (!rest.starts_with("graph")) continue;
    rest = trim(rest.substr(5));
    if (rest.empty() && lines.advance_past('#')) rest = trim(lines.line());
    if (rest.starts_with('[')) return true;
  }
  return false;
}

/// Null if nothing in the text names a format.
const char* format_by_opening(const GraphFile& file, const Head& head) {
  for (LineReader lines("", head.text); lines.advance();) {
    const std::string_view line = trim(lines.line());
    if (const char* format = opened_by(openings, line)) return format;
    if (line.starts_with('%') || line.starts_with('#')) continue;
    const char* foreign = opened_by(foreign_openings, line);
    if (line == "{" || line == "[") foreign = "JSON";
    if (line.starts_with("graph ") && line.ends_with('{')) foreign = "DOT";
    if (foreign == nullptr) break;
    file.lines.fail_at(
        0, std::string("looks like ") + foreign + ", which is not read; --format overrides that");
  }
  return opens_dimacs(head) ? "dimacs" : (opens_gml(head) ? "gml" : nullptr);
}

}  // namespace

Head::Head(LineReader& lines) {
  const std::string_view unread = lines.peek(head_bytes + 1);
  // The reader reports a null byte when it comes to it, with its line.
  std::string_view kept = unread.substr(0, std::min(head_bytes, unread.find('\0')));
  is_all = kept.size() == unread.size();
  const std::size_t last_end = kept.find_last_of("\r\n");
  if (!is_all && last_end != std::string_view::npos) kept = kept.substr(0, last_end + 1);
  // The mark keeps a reader of this text from taking its first bytes for a signature.
  text = "\xEF\xBB\xBF" + std::string(kept);
}

std::string extension_of(const LineReader& lines) {
  std::string name = lower_case(lines.name());
  for (const std::string_view packed : {".gz", ".bz2", ".xz", ".zst"}) {
    if (name.ends_with(packed)) name.resize(name.size() - packed.size());
  }
  const std::size_t dot = name.find_last_of("./");
  return dot != std::string::npos && name[dot] == '.' ? name.substr(dot + 1) : "";
}

void recognise_format(GraphFile& file) {
  const Head head(file.lines);
  if (const char* format = format_by_opening(file, head)) {
    file.source.format = format;
    return;
  }
  // No bytes at all are the graph with no edges, under any name.
  if (file.lines.peek(1).empty() || !file.options.columns.empty() ||
      !file.options.separator.empty())
    return;
  const std::string extension = extension_of(file.lines);
  for (const Mark& mark : extensions) {
    if (extension == mark.text) file.source.format = mark.format;
  }
  if (file.source.format.empty() && file.options.guess && looks_like_metis(head)) {
    file.source.format = "metis";
    file.source.guessed = true;
  }
}

}  // namespace nodeveil
