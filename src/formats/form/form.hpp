#pragma once

#include <cstdint>
#include <map>

#include "formats/text/text_form.hpp"
#include "nodeveil/graph.hpp"

// A form is plain data that says how to read a file. A parser takes a complete one, and reads each
// row by itself. So two files in one form that differ in the rows of one id become graphs that
// differ at one node.
namespace nodeveil {

enum class Format {
  edge_list,
  csv,
  tsv,
  matrix_market,
  metis,
  dimacs,
  pajek,
  gml,
  graphml,
  gexf,
  adjacency_list,
  sif,
  lgl,
  ncol,
  tgf
};

inline constexpr auto formats = std::to_array<Choice<Format>>({
    {"edge-list", Format::edge_list},
    {"csv", Format::csv},
    {"tsv", Format::tsv},
    {"matrix-market", Format::matrix_market},
    {"metis", Format::metis},
    {"dimacs", Format::dimacs},
    {"pajek", Format::pajek},
    {"gml", Format::gml},
    {"graphml", Format::graphml},
    {"gexf", Format::gexf},
    {"adjacency-list", Format::adjacency_list},
    {"sif", Format::sif},
    {"lgl", Format::lgl},
    {"ncol", Format::ncol},
    {"tgf", Format::tgf},
    {"mtx", Format::matrix_market},
    {"net", Format::pajek},
    {"adjlist", Format::adjacency_list},
});

inline bool is_table(Format format) { return format <= Format::tsv; }

/// Stands for tabs in a row that has them between its fields, and for spaces in any other.
inline constexpr char blanks = '\n';

inline constexpr auto separators = std::to_array<Choice<char>>({
    {"comma", ','},
    {"semicolon", ';'},
    {"tab", '\t'},
    {"space", ' '},
    {"bar", '|'},
    {"blanks", blanks},
    {",", ','},
    {";", ';'},
    {"\t", '\t'},
    {" ", ' '},
    {"|", '|'},
});

/// Whether it is a separator that has no name, such as "::". It is made of punctuation and spaces.
bool is_long_separator(std::string_view text);
/// The letter for a separator's name, or else the mark. Throws `InputError` for anything else.
char separator_named(const std::string& name);
TextForm text_form_of(const ReadOptions& options);

/// Whether any of `options_for_tables` is given.
bool asks_for_table(const ReadOptions& options);
Message options_for_tables();

/// With `usual`, a note may go on over lines but an id may not: a stray quote could hide rows.
enum class Quoting { none, usual, multiline };

inline constexpr auto quotings = std::to_array<Choice<Quoting>>({
    {"none", Quoting::none},
    {"double", Quoting::usual},
    {"multiline", Quoting::multiline},
    {"\"", Quoting::usual},
});

/// Which lines are comments. With `prose` they start with # or %, and cannot be a row.
enum class Comments { none, hash, percent, both, prose };

inline constexpr auto comment_kinds = std::to_array<Choice<Comments>>({
    {"none", Comments::none},
    {"hash", Comments::hash},
    {"percent", Comments::percent},
    {"both", Comments::both},
    {"prose", Comments::prose},
    {"#", Comments::hash},
    {"%", Comments::percent},
});

using Columns = std::array<std::size_t, 2>;

struct TableForm {
  char separator = blanks;
  Quoting quoting = Quoting::usual;
  Comments comments = Comments::both;
  bool header = false;
  Columns ends{0, 1};
  bool two_sided = false;                      ///< Each column has its own nodes.
  std::vector<std::size_t> more_targets = {};  ///< Each is joined to the first end too.
  std::optional<std::size_t> nonzero = std::nullopt;
  std::optional<Columns> end_groups = std::nullopt;

  [[nodiscard]] std::size_t width() const { return std::max(ends[0], ends[1]) + 1; }
  [[nodiscard]] bool has_further_columns() const {
    return !more_targets.empty() || nonzero || end_groups;
  }
  /// The ends, and then those further ones.
  [[nodiscard]] std::vector<std::size_t> used_columns() const;
  [[nodiscard]] bool uses(std::size_t column) const {
    return std::ranges::count(used_columns(), column) > 0;
  }
  bool operator==(const TableForm&) const = default;
};

/// The name of a node in a two-sided table. No two share one, so a roster's row serves one node.
inline std::string on_side(std::string_view id, bool right) {
  const bool clashes = id.starts_with("right ") || id.starts_with("left ");
  return std::string(right ? "right " : (clashes ? "left " : "")).append(id);
}

/// What was taken for granted where no option spoke. A neighbouring file with another first row
/// may have got another form, so the parser refuses each row that the two could read differently.
struct Assumptions {
  bool format = false;     ///< It came from the opening, which might have been a row.
  bool separator = false;  ///< It came from a row.
  bool comments = false;   ///< Either `both` or `prose` might have been chosen.
  bool title = false;      ///< A first row like "#new york,b" would have been skipped.
  bool header = false;     ///< Any row that spells a known header might have come first.
  std::size_t least_fields = 0;
  std::size_t least_filled = 0;  ///< Up to the last field that is not blank.
  std::size_t most_fields = 0;   ///< 0 is any number.
};

struct Form {
  Format format = Format::edge_list;
  std::uint64_t title_lines = 0;  ///< After those that the options skip.
  TableForm table = {};
  Assumptions assumed = {};
};

/// What `ReadOptions::reserved` holds.
struct AddedReadOptions {
  TextForm text;
  std::optional<Quoting> quoting;
  std::optional<Comments> comments;
  std::optional<bool> two_sided;
  bool numeric_ids = false;
  std::vector<std::string> missing;
  bool secret_nodes = false;
  bool strict = false;
  std::string list_separator;
  std::string nonzero;
  std::vector<std::string> end_groups;
  std::string id_attribute;
  std::string group_attribute;
  bool drop_ungrouped = false;
};

class NodeValues;

/// What `GraphSource::reserved` holds.
struct AddedSource {
  TableForm table;
  AddedReadOptions given;
  bool may_guess = false;  ///< `ReadOptions::guess` was set, whatever came of it.
  bool strict = false;
  std::shared_ptr<const NodeValues> groups;                         ///< If the file gave them.
  std::map<std::string, std::shared_ptr<const NodeValues>> labels;  ///< That might serve as ids.
};

}  // namespace nodeveil
