#include "formats/parse/graph_file.hpp"

#include "formats/text/fields.hpp"
#include "report/words.hpp"
#include "trusted/reserved.hpp"

namespace nodeveil {
namespace {

void parse(GraphFile& file) {
  switch (file.form.format) {
    case Format::edge_list:
    case Format::csv:
    case Format::tsv:
      return read_table(file);
    case Format::matrix_market:
      return read_matrix_market(file);
    case Format::metis:
      return read_metis(file);
    case Format::dimacs:
      return read_dimacs(file);
    case Format::pajek:
      return read_pajek(file);
    case Format::gml:
      return read_gml(file);
    case Format::graphml:
    case Format::gexf:
      return read_xml(file);
    case Format::adjacency_list:
      return read_adjacency_list(file);
    case Format::sif:
      return read_sif(file);
    case Format::lgl:
      return read_lgl(file);
    case Format::ncol:
      return read_ncol(file);
    case Format::tgf:
      return read_tgf(file);
  }
}

}  // namespace

GraphFile::GraphFile(LineReader& text, const ReadOptions& given)
    : lines(text),
      options(given),
      attributes(text, given),
      numeric_ids_(added<AddedReadOptions>(given.reserved).numeric_ids),
      has_long_separator_(is_long_separator(given.separator)) {}

Adjacency GraphFile::read(const Form& complete) {
  form = complete;
  for (std::uint64_t left = form.title_lines; left > 0; --left) lines.advance_any();
  source.skipped_lines = lines.number();
  source.format = name_of(formats, form.format);
  try {
    parse(*this);
  } catch (const InputError& error) {
    if (!form.assumed.format || !error.options().empty()) throw;
    throw Refusal::of(error).between(
        {}, ("; if this is no " + source.format + " file, give " + flag("format")));
  }

  const auto& more = added<AddedReadOptions>(options.reserved);
  source.node_count = options.nodes                          ? NodeCount::given
                      : declared_nodes && !more.secret_nodes ? NodeCount::declared
                      : options.ids_are_public               ? NodeCount::public_ids
                                                             : NodeCount::counted;
  // With a secret count, the file with no rows has neighbours, and must be released like them.
  const std::uint64_t least = source.node_count == NodeCount::counted && !options.guess ? 1 : 0;
  const std::uint64_t nodes =
      std::max(least, options.nodes.value_or(declared_nodes.value_or(ids.size())));
  if (nodes == 0)
    lines.fail_at(0,
                  "is empty; give " + flag("nodes", "N") + " to read it as a graph with no edges");
  source.compression = name_of(compressions, lines.compression());
  source.encoding = name_of(encodings, lines.encoding());
  AddedSource& kept =
      change<AddedSource>(source.reserved) = {form.table, more, options.guess, false, groups, {}};
  attributes.finish(*this, kept);
  first_rows = rows.first_rows();
  return rows.finish(nodes, source);
}

void GraphFile::doubt(const Message& cause) {
  if (!options.guess) lines.fail(cause);
  source.guessed = true;
}

std::string_view GraphFile::as_written(std::string_view field, std::string& storage) const {
  if (!has_long_separator_ || field.find(separator_mark) == std::string_view::npos) return field;
  storage.clear();
  for (const char letter : field)
    letter == separator_mark ? storage += options.separator : storage += letter;
  return storage;
}

std::string_view GraphFile::id_of(std::string_view field, std::string& storage) const {
  lines.check_token(field.size());
  // A line loses its byte-order mark, so an id must lose it wherever it stands.
  while (field.starts_with(byte_order_mark)) {
    field.remove_prefix(byte_order_mark.size());
    if (field.empty()) lines.fail("an id is nothing but a byte-order mark. Delete it");
  }
  field = as_written(field, storage);
  auto number = numeric_ids_ ? canonical_number(field) : std::nullopt;
  return number ? storage = std::move(*number) : field;
}

Node GraphFile::named(std::string_view id) {
  std::string storage;
  return node_of(id_of(id, storage));
}

Node GraphFile::node_of(std::string_view id) {
  const Node node = ids.node(id);
  check_id_count(lines.number());
  return node;
}

void GraphFile::check_id_count(std::uint64_t line) const {
  const std::uint64_t most = options.nodes.value_or(max_nodes);
  if (ids.size() <= most) return;
  lines.fail_at(line, "more distinct ids than " +
                          (options.nodes ? flag("nodes") : "the node limit") + " allows (" +
                          std::to_string(most) + ")");
}

void GraphFile::declare(std::uint64_t count) {
  if ((count < 1 && !added<AddedReadOptions>(options.reserved).secret_nodes) || count > max_nodes)
    lines.fail("the node count must be from 1 to the limit of " + std::to_string(max_nodes));
  if (options.nodes && count > *options.nodes) {
    lines.fail("declares " + std::to_string(count) + " nodes, more than " + flag("nodes") + " " +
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
  lines.fail(std::string("expected ") + expected + " in this " + source.format + " file" +
             (word.empty() ? ", but found the end of the line" : ""));
}

}  // namespace nodeveil
