#include <array>

#include "formats/readers.hpp"
#include "formats/table_layout.hpp"
#include "io/encoding.hpp"
#include "io/fields.hpp"
#include "io/limits.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

struct Format {
  std::string_view name;
  void (*read)(GraphFile&);
};

constexpr std::array formats{
    Format{"edge-list", read_table}, Format{"csv", read_table},
    Format{"tsv", read_table},       Format{"matrix-market", read_matrix_market},
    Format{"metis", read_metis},     Format{"dimacs", read_dimacs},
    Format{"pajek", read_pajek},     Format{"gml", read_gml},
    Format{"graphml", read_xml},     Format{"gexf", read_xml}};

const Format& format_named(std::string_view name) {
  std::string names;
  for (const Format& format : formats) {
    if (format.name == name || name.empty()) return format;
    names.append(names.empty() ? "" : "|").append(format.name);
  }
  throw InputError("--format takes " + names + ", not " + excerpt(name));
}

bool asks_for_table(const ReadOptions& options) {
  return !options.columns.empty() || !options.separator.empty();
}

}  // namespace

void validate(const ReadOptions& options) {
  if (options.nodes) validate_node_count(*options.nodes);
  validate_table_options(options);
  if (format_named(options.format).read != read_table && asks_for_table(options)) {
    throw InputError("--columns and --separator are for edge lists, CSV and TSV, not " +
                     options.format);
  }
}

GraphFile::GraphFile(LineReader& text, const ReadOptions& chosen) : lines(text), options(chosen) {
  lines.allow_for([this] { return ids.size(); });
}

Adjacency GraphFile::read() {
  while (lines.number() < options.skip.value_or(0) && lines.advance_any()) ++source.skipped_lines;
  source.format = options.format;
  if (source.format.empty()) recognise_format(*this);
  const Format& format = format_named(source.format);
  if (format.read != read_table && asks_for_table(options)) {
    lines.fail_at(0, "looks like " + source.format +
                         ", which takes no --columns or --separator; --format overrides that");
  }
  format.read(*this);
  // This looks at the values, so a release goes without it.
  if (const std::string id =
          options.guess && lines.encoding() == "windows-1252" ? ids.spelled_twice() : "";
      !id.empty()) {
    lines.fail_at(
        0, "mixes encodings: the id " + excerpt(id) + " is there in both UTF-8 and Windows-1252");
  }

  const std::uint64_t nodes = options.nodes.value_or(declared_nodes.value_or(ids.size()));
  if (nodes == 0) lines.fail_at(0, "is empty; give --nodes N to read it as a graph with no edges");
  source.node_count = options.nodes            ? NodeCount::given
                      : declared_nodes         ? NodeCount::declared
                      : options.ids_are_public ? NodeCount::public_ids
                                               : NodeCount::counted;
  source.compression = lines.compression();
  source.encoding = lines.encoding();
  return rows.finish(nodes, source);
}

Node GraphFile::named(std::string_view id) {
  if (id.size() > max_id_bytes) lines.fail("an id is longer than the limit of 4096 bytes");
  const Node node = ids.node(id);
  check_id_count(lines.number());
  return node;
}

void GraphFile::check_id_count(std::uint64_t line) const {
  const std::uint64_t most = options.nodes.value_or(max_nodes);
  if (ids.size() <= most) return;
  lines.fail_at(line, std::string("more distinct ids than ") +
                          (options.nodes ? "--nodes" : "the node limit") + " allows (" +
                          std::to_string(most) + ")");
}

void GraphFile::declare(std::uint64_t count) {
  if (count < 1 || count > max_nodes)
    lines.fail("the node count must be from 1 to the limit of " + std::to_string(max_nodes));
  if (options.nodes && count > *options.nodes) {
    lines.fail("declares " + std::to_string(count) + " nodes, more than --nodes " +
               std::to_string(*options.nodes));
  }
  declared_nodes = count;
  ids.declare_numbers(count);
}

Node GraphFile::numbered(std::string_view word) {
  return numbered(take_number(word, "a node's number"), lines.number());
}

Node GraphFile::numbered(std::uint64_t index, std::uint64_t line) {
  const std::uint64_t count = declared_nodes.value_or(0);
  if (index < 1 || index > count)
    lines.fail_at(line, "an index is outside 1 to " + std::to_string(count));
  return ids.node(index);
}

std::uint64_t GraphFile::take_number(std::string_view& rest, const char* expected) const {
  const std::string_view word = take_word(rest);
  if (const auto number = whole_number(word)) return *number;
  if (word.size() > 19 && word.find_first_not_of("0123456789") == std::string_view::npos) {
    lines.fail(std::string(expected) + " is past the limit of 19 digits");
  }
  lines.fail(std::string("expected ") + expected + " in this " + source.format +
             " file, but found " + (word.empty() ? "the end of the line" : excerpt(word)));
}

Graph Graph::read(const std::string& path, const ReadOptions& options, const Execution& execution) {
  validate(options);
  LineReader lines(path, execution.cancelled);
  GraphFile file(lines, options);
  auto adjacency = std::make_shared<const Adjacency>(file.read());
  return {std::move(adjacency), std::move(file.source),
          std::make_shared<const IdTable>(std::move(file.ids))};
}

}  // namespace nodeveil
