// GML is nested `key value` pairs. A value is a word, a quoted string or a list in brackets.

#include <charconv>

#include "formats/parse/node_list.hpp"
#include "formats/text/fields.hpp"
#include "formats/text/limits.hpp"

namespace nodeveil {
namespace {

/// GML writes a quote, an ampersand and every letter beyond ASCII as an entity.
std::string without_entities(std::string_view text) {
  constexpr auto named = std::to_array<Choice<char>>(
      {{"&amp;", '&'}, {"&quot;", '"'}, {"&apos;", '\''}, {"&lt;", '<'}, {"&gt;", '>'}});
  constexpr std::size_t longest_entity = 10;
  std::string plain;
  while (!text.empty()) {
    const std::string_view entity =
        text.substr(0, text.front() == '&' ? text.substr(0, longest_entity).find(';') + 1 : 0);
    const auto* name = std::ranges::find(named, entity, &Choice<char>::name);
    boost::locale::utf::code_point code =
        name != named.end() ? static_cast<unsigned char>(name->value) : 0;
    if (entity.starts_with("&#")) {
      const bool is_hex = entity[2] == 'x';
      if (std::from_chars(&entity[is_hex ? 3 : 2], &entity.back(), code, is_hex ? 16 : 10).ptr !=
          &entity.back())
        code = 0;
    }
    const bool is_letter = code > 0 && boost::locale::utf::is_valid_codepoint(code);
    if (is_letter) boost::locale::utf::utf_traits<char>::encode(code, std::back_inserter(plain));
    if (!is_letter) plain += text.front();
    text.remove_prefix(is_letter ? entity.size() : 1);
  }
  return plain;
}

class GmlTokens {
 public:
  enum class Kind { word, string, open, close, end };

  explicit GmlTokens(LineReader& lines) : lines_(lines) {}

  Kind next() {
    while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
    while (rest_.empty() || rest_.front() == '#') {
      if (!lines_.advance()) return Kind::end;
      rest_ = trim(lines_.line());
    }
    if (rest_.front() == '"') return take_string();
    const auto ends_word = [](char letter) {
      return is_blank(letter) || letter == '[' || letter == ']' || letter == '"';
    };
    std::size_t length = 1;
    while (!ends_word(rest_.front()) && length < rest_.size() && !ends_word(rest_[length]))
      ++length;
    text_ = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return text_ == "[" ? Kind::open : (text_ == "]" ? Kind::close : Kind::word);
  }

  /// Valid until `next`.
  [[nodiscard]] std::string_view text() const { return text_; }

 private:
  Kind take_string() {
    const std::uint64_t first_line = lines_.number();
    string_.clear();
    rest_.remove_prefix(1);
    while (rest_.find('"') == std::string_view::npos) {
      lines_.check_token(string_.append(rest_).append("\n").size());
      if (!lines_.advance_any())
        lines_.fail_at(first_line, "the file is truncated: this string never closes");
      rest_ = lines_.line();
    }
    const std::size_t close = rest_.find('"');
    text_ = string_.append(rest_.substr(0, close));
    lines_.check_token(text_.size());
    rest_.remove_prefix(close + 1);
    return Kind::string;
  }

  LineReader& lines_;
  std::string_view rest_;
  std::string_view text_;
  std::string string_;
};

class GmlReader {
 public:
  explicit GmlReader(GraphFile& file)
      : file_(file), lines_(file.lines), tokens_(file.lines), nodes_(file) {}

  void read() {
    for (Kind kind = tokens_.next(); kind != Kind::end; kind = tokens_.next()) {
      if (kind == Kind::close && !open_lists_.empty()) {
        close_list();
      } else if (kind == Kind::word) {
        has_other_keys_ =
            has_other_keys_ || (tokens_.text() != "graph" && tokens_.text() != "directed" &&
                                tokens_.text() != "Creator" && tokens_.text() != "Version");
        read_value(key_of(tokens_.text()), kept_name(tokens_.text()));
      } else {
        lines_.fail("expected a GML key; " + flag("format") + " reads the file another way");
      }
    }
    if (!open_lists_.empty()) lines_.fail("the file is truncated: a '[' never closes");
    if (!has_graph_) lines_.fail("a GML file needs 'graph ['");
    // The rows of an edge list that starts with "graph [" would pass for keys and values.
    if (file_.form.assumed.format && file_.ids.size() == 0 && has_other_keys_)
      file_.doubt("there is no node. Give " + flag("format", "gml") + " or " +
                  flag("format", "edge-list"));
    nodes_.finish();
  }

 private:
  using Kind = GmlTokens::Kind;
  enum class Key { id, source, target, graph, node, edge, other };

  static Key key_of(std::string_view word) {
    constexpr std::array<std::string_view, 6> words{"id",    "source", "target",
                                                    "graph", "node",   "edge"};
    return static_cast<Key>(std::ranges::find(words, word) - words.begin());
  }

  [[nodiscard]] bool in_element() const {
    return open_lists_.size() == 2 && open_lists_[0] == Key::graph;
  }
  std::optional<std::string>& field(Key key) { return fields_[static_cast<std::size_t>(key)]; }

  /// The key again, if it is a node's attribute that is kept.
  std::string kept_name(std::string_view key) {
    const bool is_kept = file_.attributes.keeps_any() && in_element() &&
                         open_lists_.back() == Key::node && file_.attributes.declare(key);
    return std::string(is_kept ? key : "");
  }

  void read_value(Key key, std::string name) {
    const Kind kind = tokens_.next();
    if (kind == Kind::end) lines_.fail("the file is truncated: a GML key has no value");
    if (kind == Kind::close) lines_.fail("a GML key has no value");
    if (kind != Kind::open) {
      // A later `source` is an attribute that happens to have that name.
      if (in_element() && key < Key::graph && !field(key)) field(key) = tokens_.text();
      if (!name.empty())
        attributes_.emplace_back(std::move(name), without_entities(tokens_.text()));
      return;
    }
    if (open_lists_.size() == max_nesting) lines_.fail(nested_too_deeply);
    if (open_lists_.empty() && key == Key::graph && std::exchange(has_graph_, true))
      lines_.fail("a second graph: keep one in the file");
    open_lists_.push_back(key);
  }

  void close_list() {
    if (in_element()) {
      if (open_lists_.back() == Key::node) {
        const Node node = nodes_.add_node(required(Key::id, "a node has no id"));
        for (const auto& [name, value] : std::exchange(attributes_, {}))
          file_.attributes.set(node, name, value);
      }
      if (open_lists_.back() == Key::edge)
        nodes_.add_edge(required(Key::source, "an edge has no source"),
                        required(Key::target, "an edge has no target"));
      fields_ = {};
    }
    open_lists_.pop_back();
  }

  std::string_view required(Key key, const char* lack) {
    if (!field(key)) lines_.fail(lack);
    return *field(key);
  }

  GraphFile& file_;
  LineReader& lines_;
  GmlTokens tokens_;
  NodeList nodes_;
  std::vector<Key> open_lists_;
  std::array<std::optional<std::string>, 3> fields_;
  std::vector<std::pair<std::string, std::string>> attributes_;  // Of the open node.
  bool has_graph_ = false;
  bool has_other_keys_ = false;
};

}  // namespace

void read_gml(GraphFile& file) { GmlReader(file).read(); }

}  // namespace nodeveil
