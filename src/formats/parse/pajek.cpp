// `*Vertices N`, optional lines that describe them, and then sections of edges by node number.

#include "formats/parse/graph_file.hpp"
#include "formats/text/fields.hpp"

namespace nodeveil {
namespace {

class PajekReader {
 public:
  explicit PajekReader(GraphFile& file) : file_(file), lines_(file.lines) {}

  void read() {
    while (lines_.advance_past('%')) {
      std::string_view rest = trim(lines_.line());
      if (rest.starts_with('*')) {
        const std::string title = lower_case(take_word(rest));
        open_section(title, rest);
      } else if (!rest.starts_with('#') && !(noted_ && section_ == Section::none)) {
        read_row(rest);
      }
    }
    close_section();
    if (!file_.declared_nodes) lines_.fail("a Pajek file needs a *Vertices line");
    // The rows of an edge list whose first id is *Vertices would pass for a list of vertices.
    if (file_.form.assumed.format && !has_edges_)
      file_.doubt("there is no section of edges. Give " + flag("format", "pajek") + " or " +
                  flag("format", "edge-list"));
  }

 private:
  enum class Section { none, vertices, pairs, lists, matrix, other_data };

  void open_section(const std::string& title, std::string_view rest) {
    if (title == "*description" || title == "*comment" || title == "*note" || title == "*notes" ||
        title == "*title" || title == "*source" || title == "*author") {
      noted_ = true;
      return;
    }
    close_section();
    if (title == "*network") {
      if (file_.declared_nodes) lines_.fail("a second network: keep one in the file");
    } else if (title == "*partition" || title == "*vector" || title == "*permutation" ||
               title == "*cluster" || title == "*hierarchy") {
      section_ = Section::other_data;
    } else if (title == "*vertices") {
      if (section_ != Section::other_data) declare(rest);
    } else if (!file_.declared_nodes) {
      lines_.fail("expected *Vertices before this section");
    } else if (title == "*edges" || title == "*arcs") {
      section_ = Section::pairs;
    } else if (title == "*edgeslist" || title == "*arcslist") {
      section_ = Section::lists;
    } else if (title == "*matrix") {
      section_ = Section::matrix;
      cell_ = 0;
    } else {
      lines_.fail("this Pajek section is not read; " + flag("format") +
                  " reads the file another way");
    }
    has_edges_ = has_edges_ || section_ == Section::pairs || section_ == Section::lists ||
                 section_ == Section::matrix;
  }

  void close_section() const {
    if (section_ == Section::matrix && cell_ < matrix_rows_ * matrix_columns_)
      lines_.fail("the file is truncated: the *Matrix is not whole");
  }

  /// A second number makes two modes, and the matrix then has the first as rows.
  void declare(std::string_view rest) {
    if (file_.declared_nodes) lines_.fail("a second *Vertices line: keep one network in the file");
    const std::uint64_t nodes = file_.take_number(rest, "the node count");
    file_.declare(nodes);
    first_mode_ = whole_number(take_word(rest)).value_or(0);
    if (first_mode_ > nodes) lines_.fail("the first mode has more nodes than the network");
    matrix_rows_ = first_mode_ > 0 ? first_mode_ : nodes;
    matrix_columns_ = nodes - first_mode_;
    section_ = Section::vertices;
  }

  /// Lists may mark a neighbour with a minus.
  Node take_node(std::string_view& rest) {
    const std::string_view word = take_word(rest);
    return file_.numbered(word.substr(section_ == Section::lists && word.starts_with('-') ? 1 : 0));
  }

  void read_row(std::string_view rest) {
    if (section_ == Section::none) lines_.fail("expected *Vertices");
    if (section_ == Section::other_data) return;
    if (section_ == Section::vertices) {
      // Some writers count these lines from 0.
      const std::uint64_t number = whole_number(take_word(rest)).value_or(0);
      if (number == 0) return;
      const Node node = file_.numbered(number, lines_.number());
      std::string storage;
      if (file_.attributes.keeps_any() && !trim(rest).empty())
        file_.attributes.set(node, "label", FieldCursor(rest, ' ').next(storage));
      return;
    }
    if (section_ == Section::matrix) return read_cells(rest);
    // An edge may start with its relation, as in "2: 5 7".
    if (std::string_view after = rest; take_word(after).ends_with(':')) rest = after;
    const Node from = take_node(rest);
    if (section_ == Section::pairs) return file_.rows.add(from, take_node(rest));
    while (!trim(rest).empty()) file_.rows.add(from, take_node(rest));
  }

  void read_cells(std::string_view rest) {
    for (; !trim(rest).empty(); ++cell_) {
      const std::string_view word = take_word(rest);
      const auto value = word == "0" ? 0 : real_number(word);
      if (!value) lines_.fail("expected a number in the *Matrix");
      if (cell_ >= matrix_rows_ * matrix_columns_)
        lines_.fail("the *Matrix has more cells than its nodes give");
      const Node from = file_.numbered(1 + cell_ / matrix_columns_, lines_.number());
      if (*value != 0)
        file_.rows.add(from,
                       file_.numbered(1 + first_mode_ + cell_ % matrix_columns_, lines_.number()));
    }
  }

  GraphFile& file_;
  LineReader& lines_;
  Section section_ = Section::none;
  bool has_edges_ = false;
  bool noted_ = false;  // A note above the vertices may go on over lines.
  std::uint64_t first_mode_ = 0;
  std::uint64_t matrix_rows_ = 0;
  std::uint64_t matrix_columns_ = 0;
  std::uint64_t cell_ = 0;
};

}  // namespace

void read_pajek(GraphFile& file) { PajekReader(file).read(); }

}  // namespace nodeveil
