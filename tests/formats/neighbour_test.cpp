// The reader's part of the privacy proof: two files in one form that differ in the rows of one id
// become graphs that differ at one node.

#include <iconv.h>

#include <random>

#include "bench/graph_text.hpp"
#include "formats/text/text_form.hpp"
#include "support/file_forms.hpp"
#include "support/reading.hpp"

namespace nodeveil::test {
namespace {

using Ids = std::vector<std::string>;
using Rows = std::vector<std::pair<std::string, std::string>>;

Ids plain_ids() {
  return {"1",     "2",  "3",   "007",  "from",  "to",         "source", "target",    "user1",
          "user2", "p",  "c",   "edge", "graph", "digraph",    "bip",    "sym",       "BZh9",
          "a.b",   "-1", "x@y", "V1",   "V2",    "leda.graph", "Ян",     "1300000000"};
}

Ids hostile_ids() {
  Ids ids{"#tag",       "#t0",        "#bip",
          "%bip",       "%",          "#",
          "#from",      "#to",        "#new york",
          "\"",         "\"a",        "a\"",
          "\"\"",       "'",          "a,b",
          "a;b",        "a|b",        "a b",
          "1 2",        ",",          ";",
          "|",          "sep=;",      "{}",
          "{'a'}",      "[",          "]",
          "b]",         "*Vertices",  "%%MatrixMarket",
          "<graphml",   "BZh91AY&SY", "\x1F\xC2\x8B",
          "P*M\x18",    "PK\x03\x04", "ÿþ",
          "two\nlines", "\x1B[2J",    std::string(4097, 'x')};
  for (const std::string& id : plain_ids()) ids.push_back(id);
  return ids;
}

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed) {}
  std::size_t below(std::size_t count) { return random_() % count; }
  bool coin() { return below(2) == 0; }
  template <class List>
  auto of(const List& list) {
    return list[below(std::size(list))];
  }
  template <class List>
  void shuffle(List& list) {
    for (std::size_t size = list.size(); size > 1; --size)
      std::swap(list[size - 1], list[below(size)]);
  }

 private:
  std::mt19937_64 random_;
};

/// How text is stored.
struct Storage {
  explicit Storage(Dice& dice)
      : encoding(dice.coin() ? "utf-8" : encodings.at(dice.below(6)).name),
        compression(dice.coin() ? "none" : dice.of(compression_names)),
        line_end(dice.of(std::array{"\n", "\r\n", "\r"})),
        marked(encoding.starts_with("utf-32") || (encoding != "windows-1252" && dice.coin())) {}

  /// Nothing if the encoding lacks a letter.
  [[nodiscard]] std::optional<std::string> encode(std::string text) const {
    std::string bytes(4 * text.size(), '\0');
    iconv_t converter = iconv_open(encoding.c_str(), "UTF-8");
    char* from = text.data();
    char* to = bytes.data();
    std::size_t unread = text.size();
    std::size_t room = bytes.size();
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    return unread == 0 ? std::optional(bytes.substr(0, bytes.size() - room)) : std::nullopt;
  }

  [[nodiscard]] std::string store(const std::string& text) const {
    std::string ended = marked ? "\xEF\xBB\xBF" : "";
    for (const char letter : text) ended += letter == '\n' ? line_end : std::string{letter};
    return compressed(encode(ended).value(), compression);
  }

  std::string encoding;
  std::string compression;
  std::string line_end;
  bool marked;
};

/// One way to write a table.
struct Writer {
  explicit Writer(Dice& dice)
      : separator(dice.of(std::string_view(",;|\t\t  "))),
        quote(dice.of(std::array{"none", "double", "multiline"})),
        comment(dice.of(std::array{"none", "hash", "percent", "both", "prose"})),
        header(dice.coin()),
        two_sided(dice.below(4) == 0),
        index(dice.below(4) == 0),
        weight(dice.below(4) == 0) {}

  /// Nothing if the form cannot spell it.
  [[nodiscard]] std::optional<std::string> spell(const std::string& id) const {
    const bool is_mark = id[0] == '#' || id[0] == '%';
    const bool opens_comment =
        comment == "prose" ? is_mark && (id.size() == 1 || separator == ' ')
                           : (id[0] == '#' && (comment == "hash" || comment == "both")) ||
                                 (id[0] == '%' && (comment == "percent" || comment == "both"));
    const bool breaks = id.find('\n') != std::string::npos;
    if (!opens_comment && !breaks && id.find(separator) == std::string::npos &&
        (quote == "none" || id[0] != '"')) {
      return id;
    }
    if (quote == "none" || (breaks && (quote != "multiline" || separator == ' ')))
      return std::nullopt;
    std::string quoted = "\"";
    for (const char letter : id) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
  }

  [[nodiscard]] std::string row(const std::string& before, const std::string& from,
                                const std::string& to, const std::string& after) const {
    return (index ? before + separator : "") + from + separator + to +
           (weight ? separator + after : "") + "\n";
  }

  [[nodiscard]] std::string text(const Rows& rows) const {
    std::string all = header ? row("n", "Source", "Target", "Weight") : "";
    for (const auto& [from, to] : rows)
      all += row("7", spell(from).value(), spell(to).value(), "1");
    return all;
  }

  [[nodiscard]] Ids columns() const { return index ? Ids{"2", "3"} : Ids{"1", "2"}; }

  [[nodiscard]] ReadOptions pinned() const {
    return ReadOptions{
        .nodes = 100,
        .header = header,
        .format = separator == ' ' ? "edge-list" : (separator == '\t' ? "tsv" : "csv"),
        .separator = {separator},
        .columns = columns(),
        .skip = 0}
        .set_quote(quote)
        .set_comment(comment)
        .set_two_sided(two_sided);
  }

  char separator;
  std::string quote;
  std::string comment;
  bool header;
  bool two_sided;
  bool index;
  bool weight;
};

/// Two lists of rows that differ only in those of `ids[0]`. Its rows often come first.
std::array<Rows, 2> neighbouring_rows(Dice& dice, const Ids& ids) {
  const auto directed = [&](const std::string& one, const std::string& other) {
    return dice.coin() ? std::pair(one, other) : std::pair(other, one);
  };
  Rows shared;
  for (std::size_t from = 1; from < ids.size(); ++from) {
    for (std::size_t to = 1; to < from; ++to) {
      if (dice.coin()) shared.push_back(directed(ids[from], ids[to]));
    }
  }
  dice.shuffle(shared);
  std::array<Rows, 2> both{shared, shared};
  for (Rows& rows : both) {
    for (std::size_t other = dice.below(3) == 0 ? ids.size() : 1; other < ids.size(); ++other) {
      const auto place = static_cast<std::ptrdiff_t>(dice.coin() ? 0 : dice.below(rows.size() + 1));
      if (dice.coin()) rows.insert(rows.begin() + place, directed(ids[0], ids[other]));
    }
  }
  return both;
}

/// A few ids that suit, mostly from one stretch of the list, so that ids of one kind meet.
template <class Suits>
Ids pick_ids(Dice& dice, const Ids& all, const Suits& suits) {
  Ids ids;
  const std::size_t start = dice.below(all.size());
  for (std::size_t tries = 3 + dice.below(5); tries > 0; --tries) {
    const std::string& id =
        all[(start + dice.below(dice.below(4) == 0 ? all.size() : 6)) % all.size()];
    if (suits(id) && std::ranges::count(ids, id) == 0) ids.push_back(id);
  }
  return ids;
}

NamedEdges edges_of(const Rows& rows, bool two_sided) {
  NamedEdges edges;
  for (const auto& [from, named] : rows) {
    const std::string to = two_sided ? "right " + named : named;
    edges.insert({{from, to}, {to, from}});
  }
  return edges;
}

TEST(Neighbours, APinnedTableIsReadAsWrittenWhateverItsIds) {
  for (std::uint64_t seed = 0; seed < 6000; ++seed) {
    Dice dice(seed);
    const Storage storage(dice);
    const Writer writer(dice);
    const Ids ids = pick_ids(dice, hostile_ids(), [&](const std::string& id) {
      return writer.spell(id) && storage.encode(id);
    });
    if (ids.empty()) continue;
    ReadOptions pinned = writer.pinned();
    pinned.set_encoding(storage.encoding).set_compression(storage.compression);
    for (const Rows& rows : neighbouring_rows(dice, ids)) {
      SCOPED_TRACE(std::to_string(seed) + "\n" + writer.text(rows).substr(0, 300));
      ASSERT_EQ(edges_read(read(storage.store(writer.text(rows)), pinned)),
                edges_of(rows, writer.two_sided));
    }
  }
}

std::optional<NamedEdges> edges_unless_refused(const std::string& bytes, const ReadOptions& options,
                                               const std::string& name) {
  try {
    return edges_read(read(bytes, options, name));
  } catch (const InputError& error) {
    const std::string message = with_flags(error);
    EXPECT_NE(message.find("--"), std::string::npos) << "no option is named: " << message;
    EXPECT_TRUE(
        std::ranges::none_of(message, [](char letter) { return letter >= 0 && letter < ' '; }));
    return std::nullopt;
  }
}

/// The options that the form needs, and perhaps some of those that it does not.
ReadOptions some_options(Dice& dice, const Writer& writer) {
  const ReadOptions all = writer.pinned();
  ReadOptions options{.nodes = 100};
  const bool wide = writer.index || writer.weight;
  if ((!writer.header && writer.separator != ' ') || dice.below(4) == 0)
    options.header = all.header;
  if ((!writer.header && wide) || dice.below(4) == 0) options.columns = all.columns;
  if (dice.below(4) == 0) options.separator = all.separator;
  if (dice.below(4) == 0) options.format = all.format;
  if (dice.below(8) == 0) options.skip = 0;
  return options;
}

TEST(Neighbours, AnUnpinnedTableNeverReadsASharedRowInTwoWays) {
  int compared = 0;
  for (std::uint64_t seed = 0; seed < 20000; ++seed) {
    Dice dice(seed);
    const Storage storage(dice);
    Writer writer(dice);
    writer.comment = "none";
    writer.quote = dice.coin() ? "none" : "double";
    const bool plain = dice.below(3) == 0;
    const Ids ids = pick_ids(dice, plain ? plain_ids() : hostile_ids(), [&](const std::string& id) {
      return writer.spell(id) && storage.encode(id);
    });
    if (ids.empty()) continue;
    ReadOptions options = some_options(dice, writer);
    const char* name = writer.separator == ' ' || dice.coin()
                           ? "g.txt"
                           : (writer.separator == '\t' ? "g.tsv" : "g.csv");
    if (writer.separator == '\t' && name == std::string("g.txt") && options.format.empty() &&
        dice.coin())
      options.header.reset();
    const auto both = neighbouring_rows(dice, ids);
    SCOPED_TRACE(std::to_string(seed) + "\n" + writer.text(both[0]).substr(0, 300) + "and\n" +
                 writer.text(both[1]).substr(0, 300));
    const auto first = edges_unless_refused(storage.store(writer.text(both[0])), options, name);
    const auto second = edges_unless_refused(storage.store(writer.text(both[1])), options, name);
    ASSERT_TRUE(!plain || (first && second));
    if (!first || !second) continue;
    // Each row of the rewired id gives one edge at most, under whatever name it was read.
    const auto is_own = [&](const auto& row) {
      return row.first == ids[0] || row.second == ids[0];
    };
    for (const auto& [rows, edges, others] :
         {std::tie(both[0], *first, *second), std::tie(both[1], *second, *first)}) {
      const auto is_stray = [&, &others = others](const auto& edge) {
        return !others.contains(edge) && !is_own(edge);
      };
      const auto own_rows = std::ranges::count_if(rows, is_own);
      const auto read_as_own = std::ranges::count_if(edges, is_own);
      ASSERT_LE(std::ranges::count_if(edges, is_stray), plain ? 0 : 2 * own_rows - read_as_own);
    }
    ++compared;
  }
  EXPECT_GT(compared, 10000);
}

TEST(Neighbours, EveryListOfWordsIsReadAsWritten) {
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    Dice dice(seed);
    const Storage storage(dice);
    const std::string format = dice.of(std::array{"adjlist", "sif", "lgl", "ncol", "tgf"});
    const Ids ids = pick_ids(dice, hostile_ids(), [&](const std::string& id) {
      return id.find_first_of(" \n") == std::string::npos && id[0] != '#' && id[0] != '{' &&
             storage.encode(id);
    });
    if (ids.empty()) continue;
    const ReadOptions pinned = ReadOptions{.format = dice.coin() ? format : ""}
                                   .set_encoding(storage.encoding)
                                   .set_compression(storage.compression);
    for (const Rows& rows : neighbouring_rows(dice, ids)) {
      std::string text = format == "tgf" ? ids.back() + " a label\n#\n" : "";
      for (const auto& [from, to] : rows) {
        text += format == "lgl" ? "# " : "";
        text.append(from)
            .append(format == "sif" ? " pp " : (format == "lgl" ? "\n" : " "))
            .append(to)
            .append("\n");
      }
      SCOPED_TRACE(std::to_string(seed) + "\n" + text.substr(0, 300));
      ASSERT_EQ(edges_read(read(storage.store(text), pinned, "g." + format)),
                edges_of(rows, false));
    }
  }
}

TEST(Neighbours, AnArrayIsReadAsWritten) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    const Storage storage(dice);
    const std::string kind = dice.of(std::array{"general", "symmetric", "skew-symmetric"});
    for (const Rows& rows : neighbouring_rows(dice, {"3", "1", "2", "4", "5"})) {
      const NamedEdges edges = edges_of(rows, false);
      std::string text = "%%MatrixMarket matrix array real " + kind + "\n5 5\n";
      for (int column = 1; column <= 5; ++column) {
        for (int row = kind == "general" ? 1 : column + (kind == "symmetric" ? 0 : 1); row <= 5;
             ++row)
          text +=
              edges.contains({std::to_string(row), std::to_string(column)}) ? "-2.5\n" : "0.0\n";
      }
      ASSERT_EQ(edges_read(read(storage.store(text))), edges) << text;
    }
  }
}

TEST(Neighbours, EveryOtherFormatIsReadAsWritten) {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    Dice dice(seed);
    const Storage storage(dice);
    const std::string format = dice.of(std::span(bench::text_formats()).subspan(3));
    const Ids ids = pick_ids(dice, hostile_ids(), [&](const std::string& id) {
      return id.find_first_of("\"<&\n\x1F\x18\x03\x1B") == std::string::npos && storage.encode(id);
    });
    if (ids.empty()) continue;
    ReadOptions options;
    if (dice.coin()) {
      options = ReadOptions{.format = format, .skip = 0}
                    .set_encoding(storage.encoding)
                    .set_compression(storage.compression);
    }
    const auto number = [&](const std::string& id) {
      return static_cast<Node>(std::ranges::find(ids, id) - ids.begin());
    };
    const auto name = [&](Node node) {
      return numbers_its_nodes(format) ? std::to_string(node + 1) : ids[node];
    };
    for (const Rows& rows : neighbouring_rows(dice, ids)) {
      std::vector<Edge> edges;
      for (const auto& [from, to] : rows) edges.push_back({number(from), number(to)});
      const Graph graph = Graph::from_edges(ids.size(), edges);
      std::string text = bench::graph_text(Adjacency::of(graph), format, name);
      // Network Repository puts the size line in a comment.
      if (format == "matrix-market" && seed % 2 == 0) text.insert(text.find('\n') + 1, "% ");
      SCOPED_TRACE(std::to_string(seed) + "\n" + text.substr(0, 300));
      const Graph back = read(storage.store(text), options, format == "metis" ? "g.graph" : "g");
      ASSERT_EQ(edges_read(back), edges_by_name(graph, name));
      ASSERT_EQ(back.nodes(), ids.size());
    }
  }
}

}  // namespace
}  // namespace nodeveil::test
