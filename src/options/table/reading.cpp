// How the graph's file and the roster's are read. The readers check the names of their choices.

#include "options/table.hpp"

namespace nodeveil::options {
namespace {

constexpr const char* separator_choices = "comma|semicolon|tab|space|bar|blanks|MARKS";
constexpr const char* quote_choices = "double|none|multiline";
constexpr const char* comment_choices = "hash|percent|both|prose|none";
constexpr const char* encoding_choices = "utf-8|windows-1252|utf-16le|utf-16be|utf-32le|utf-32be";
constexpr const char* compression_choices = "none|gzip|bzip2|xz|zstd";

void keep_secret_names(Settings& to, const std::vector<std::string>& names) {
  // With no names, the roster would count as public.
  if (names.empty()) throw OptionError(flag("secret-groups") + " needs at least one name");
  for (const std::string& name : names) {
    const std::size_t start = std::min(name.find_first_not_of(' '), name.size());
    to.groups.secret_names.push_back(name.substr(start, name.find_last_not_of(' ') + 1 - start));
  }
}

void keep_end_groups(Settings& to, const std::vector<std::string>& columns) {
  if (columns.size() != 2)
    throw OptionError(flag("end-groups") + " takes two columns, one for each end");
  to.read.set_end_groups(columns[0], columns[1]);
  to.groups.in_graph = true;
}

void keep_group_attribute(Settings& to, const std::string& name) {
  if (name.empty()) throw OptionError(flag("group-attribute") + " needs a name");
  to.read.set_group_attribute(name);
  to.groups.in_graph = true;
}

Type missing_type(Syntax syntax) {
  return text(
      "TEXT",
      [](auto& to, auto& given) {
        to.read.add_missing(given);
        to.groups.missing.push_back(given);
      },
      syntax);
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
      {"columns", readers,
       words("A,B[,C...]", [](auto& to, auto& given) { to.read.columns = given; }),
       "The ends' columns, by name or from 1. Each after the first is joined to the first"},
      {"header", readers,
       answer(Syntax::single, [](auto& to, auto given) { to.read.header = given; }),
       "Whether the first row names the columns"},
      {"separator", readers,
       text(separator_choices, [](auto& to, auto& given) { to.read.separator = given; }),
       "What stands between columns, by name or as marks such as ::"},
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
      {"missing", in_tool(reading), missing_type(Syntax::repeatable),
       "What stands for a blank end, such as NA or 99999. It may be repeated"},
      // Programs rely on a later value replacing an earlier one.
      {"missing", in_library(reading | read), missing_type(Syntax::single),
       "What stands for a blank end"},
      {"also-missing", in_library(reading | read), missing_type(Syntax::repeatable),
       "One more of those"},
      {"list-separator", readers,
       text("CHARS", [](auto& to, auto& given) { to.read.set_list_separator(given); }),
       "Each of these marks parts several ids in one field, as with recipients"},
      {"nonzero", readers,
       text("COLUMN", [](auto& to, auto& given) { to.read.set_nonzero(given); }),
       "A row is no edge if this column holds 0, false or nothing"},
      {"id-attribute", readers,
       text("NAME", [](auto& to, auto& given) { to.read.set_id_attribute(given); }),
       "The nodes' attribute that serves as their id, such as label"},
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
  const Takers of_graph{estimate | inspect | convert, estimate | inspect | convert | read};

  return {
      {"groups", readers, text("FILE", [](auto& to, auto& given) { to.groups.path = given; }),
       "A table of id and group, for a count by pair of groups. It is public, unless "
       "--secret-groups is given"},
      {"secret-groups", readers, words("A,B,...", keep_secret_names),
       "Only these names are public, and who is in each group is protected too"},
      {"secret-group", readers,
       text(
           "NAME", [](auto& to, auto& given) { to.groups.secret_names.push_back(given); },
           Syntax::repeatable),
       "One such name, exactly as given, even with commas. It may be repeated"},
      {"group-attribute", of_graph, text("NAME", keep_group_attribute),
       "The nodes' attribute that holds their groups, in GML, GraphML or GEXF"},
      {"end-groups", of_graph, words("A,B", keep_end_groups),
       "The two columns of the graph's own file that hold each end's group"},
      {"drop-ungrouped", readers,
       answer(Syntax::bare_switch,
              [](auto& to, auto given) {
                to.groups.read.set_drop_ungrouped(to.groups.drop_ungrouped = given);
              }),
       "Leave out the people who have no group in a public roster"},
  };
}

Rows roster_rows() {
  using enum Command;
  const Takers readers = in_both(estimate | inspect | convert | plan);
  const std::vector<Rule> for_a_file{needs("groups")};
  return {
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
