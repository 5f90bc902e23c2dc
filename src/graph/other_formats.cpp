#include <array>
#include <string>

#include "graph/fields.hpp"
#include "graph/readers.hpp"
#include "nodeveil/error.hpp"

namespace nodeveil {
namespace {

struct Mark {
  std::string_view text;
  const char* format;
};

constexpr std::array extensions{
    Mark{".graph", "METIS"}, Mark{".metis", "METIS"}, Mark{".col", "DIMACS"},
    Mark{".clq", "DIMACS"},  Mark{".gr", "DIMACS"},   Mark{".dimacs", "DIMACS"},
    Mark{".gml", "GML"},
};

constexpr std::array openings{
    Mark{"<?xml", "XML"},      Mark{"<graphml", "GraphML"}, Mark{"<gexf", "GEXF"},
    Mark{"<!doctype", "HTML"}, Mark{"<html", "HTML"},       Mark{"*vertices", "Pajek"},
    Mark{"*network", "Pajek"}, Mark{"graph [", "GML"},      Mark{"creator \"", "GML"},
    Mark{"{\"", "JSON"},
};

[[noreturn]] void refuse(const LineReader& lines, const char* format) {
  throw InputError(lines.name() + ": looks like " + format +
                   ", which is not read: convert it to an edge list, CSV or Matrix Market");
}

}  // namespace

void refuse_other_formats(const LineReader& lines) {
  std::string name = lower_case(lines.name());
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  for (const Mark& mark : extensions) {
    if (name.ends_with(mark.text)) refuse(lines, mark.format);
  }
  if (name.ends_with(".mtx")) {
    throw InputError(lines.name() + ": a Matrix Market file must start with %%MatrixMarket");
  }
  const std::string line = lower_case(trim(lines.line()));
  for (const Mark& mark : openings) {
    if (line.starts_with(mark.text)) refuse(lines, mark.format);
  }
}

}  // namespace nodeveil
