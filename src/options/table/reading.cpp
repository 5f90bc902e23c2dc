// How the graph's file and the roster's are read. The readers check the names of their choices.

#include "options/table.hpp"

namespace nodeveil::options {
namespace {

constexpr const char* separator_choices = "comma|semicolon|tab|space|bar|blanks";
constexpr const char* quote_choices = "double|none|multiline";
constexpr const char* comment_choices = "hash|percent|both|prose|none";
constexpr const char* encoding_choices = "utf-8|windows-1252|utf-16le|utf-16be|utf-32le|utf-32be";
constexpr const char* compression_choices = "none|gzip|bzip2|xz|zstd";

void keep_secret_names(Settings& to, const std::vector<std::string>& names) {
  // With no names, the roster would count as public.
  if (names.empty()) throw OptionError(flag("secret-groups") + " needs at least one name");
  to.groups.secret_names = names;
}

}  // namespace

Rows reading_rows() {
  using enum Command;
  const Command reading = estimate | robust | score | inspect | convert;
  const Takers readers{reading, reading | read};
  return {
      {"strict", readers,
       answer(Syntax::bare_switch,
              [](auto& to, auto given) {
                to.read.set_strict(given);
                to.groups.read.set_strict(given);
              }),
       "Read the graph and any roster as strict CSV with a header. Use it where people choose "
       "their own ids"},
      {"format", readers, text("NAME", [](auto& to, auto& given) { to.read.format = given; }),
       "edge-list, csv, tsv, matrix-market, metis, dimacs, pajek, gml, graphml, gexf, "
       "adjacency-list, sif, lgl, ncol or tgf (default: by content, then by extension)"},
      {"columns", readers, words("A,B", [](auto& to, auto& given) { to.read.columns = given; }),
       "The two ends' columns, by name or from 1"},
      {"header", readers,
       answer(Syntax::single, [](auto& to, auto given) { to.read.header = given; }),
       "Whether the first row names the columns"},
      {"separator", readers,
       text(separator_choices, [](auto& to, auto& given) { to.read.separator = given; }),
       "What stands between columns"},
      {"skip", readers, whole("N", {}, [](auto& to, auto given) { to.read.skip = given; }),
       "Lines to pass over first, such as a title"},
      {"quote", readers,
       text(quote_choices, [](auto& to, auto& given) { to.read.set_quote(given); }),
       "Whether fields may be quoted, and ids hold line breaks (default: double)"},
      {"comment", readers,
       text(comment_choices, [](auto& to, auto& given) { to.read.set_comment(given); }),
       "Which lines are comments (default: both in an edge list, prose in CSV and TSV)"},
      {"two-sided", readers,
       answer(Syntax::answered_switch, [](auto& to, auto given) { to.read.set_two_sided(given); }),
       "Each column has its own nodes, as with users and items. Alone, it means yes"},
      {"numeric-ids", readers,
       answer(Syntax::answered_switch,
              [](auto& to, auto given) {
                to.read.set_numeric_ids(given);
                to.groups.read.set_numeric_ids(given);
              }),
       "Compare ids as numbers, so that 2 and 2.0 are one node. Alone, it means yes"},
      {"missing", readers, text("TEXT", [](auto& to, auto& given) { to.read.set_missing(given); }),
       "What stands for a blank end, such as NA"},
      {"encoding", readers,
       text(encoding_choices, [](auto& to, auto& given) { to.read.set_encoding(given); }),
       "The text's encoding (default: by its first bytes)"},
      {"compression", readers,
       text(compression_choices, [](auto& to, auto& given) { to.read.set_compression(given); }),
       "The file's compression (default: by its first bytes)"},
      {"guess", in_library(read | robust | score),
       answer(Syntax::single, [](auto& to, auto given) { to.read.guess = given; }),
       "Read as the commands that are not private do (default: no)"},
  };
}

Rows group_rows() {
  using enum Command;
  const Takers readers = in_both(estimate | inspect | convert | plan);
  const std::vector<Rule> for_a_file{needs("groups")};
  return {
      {"groups", readers, text("FILE", [](auto& to, auto& given) { to.groups.path = given; }),
       "A table of id and group, for a count by pair of groups. It is public, unless "
       "--secret-groups is given"},
      {"secret-groups", readers, words("A,B,...", keep_secret_names),
       "Only these names are public, and who is in each group is protected too"},
      {"group-columns", readers,
       words("ID,GROUP", [](auto& to, auto& given) { to.groups.read.columns = given; }),
       "That table's two columns, by name or from 1", for_a_file},
      {"group-header", readers,
       answer(Syntax::single, [](auto& to, auto given) { to.groups.read.header = given; }),
       "Whether its first row names the columns", for_a_file},
      {"group-separator", readers,
       text(separator_choices, [](auto& to, auto& given) { to.groups.read.separator = given; }),
       "What stands between its columns", for_a_file},
      {"group-format", readers,
       text("edge-list|csv|tsv", [](auto& to, auto& given) { to.groups.read.format = given; }),
       "Its format", for_a_file},
      {"group-skip", readers,
       whole("N", {}, [](auto& to, auto given) { to.groups.read.skip = given; }),
       "Its lines to pass over first", for_a_file},
      {"group-quote", readers,
       text(quote_choices, [](auto& to, auto& given) { to.groups.read.set_quote(given); }),
       "Whether its fields may be quoted", for_a_file},
      {"group-comment", readers,
       text(comment_choices, [](auto& to, auto& given) { to.groups.read.set_comment(given); }),
       "Which of its lines are comments", for_a_file},
      {"group-encoding", readers,
       text(encoding_choices, [](auto& to, auto& given) { to.groups.read.set_encoding(given); }),
       "Its encoding", for_a_file},
      {"group-compression", readers,
       text(compression_choices,
            [](auto& to, auto& given) { to.groups.read.set_compression(given); }),
       "Its compression", for_a_file},
  };
}

}  // namespace nodeveil::options
