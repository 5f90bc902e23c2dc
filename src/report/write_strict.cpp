// Writes what the strict reader reads back as the same graph or roster.

#include "report/output_file.hpp"
#include "trusted/read/roster.hpp"
#include "trusted/refusal.hpp"

namespace nodeveil {
namespace {

class StrictFile {
 public:
  StrictFile(const std::string& path, std::string_view header) : file_(uncompressed(path)) {
    file_ << header;
  }

  /// An id as a field. Changing it would make another node, so a formula is only noted.
  std::string field(const std::string& text) {
    if (text.empty()) throw InputError("an id is empty, and strict CSV takes that for a blank end");
    const bool is_number = text.find_first_not_of("0123456789.", 1) == std::string::npos;
    const bool has_sign = (text[0] == '+' || text[0] == '-') && !is_number;
    has_formula_ = has_formula_ || has_sign || text.find_first_of("=@\t\r") == 0;
    // Other readers trim a field, or take one for a comment, unless it is quoted.
    if (text.find_first_of("\",;|#% \t\r\n") == std::string::npos) return text;
    std::string quoted = "\"";
    for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
  }

  void add(std::string_view first, std::string_view second) {
    file_ << first << "," << second << "\n";
  }

  /// Returns whether a spreadsheet could take some field for a formula.
  bool finish() {
    file_.finish();
    return has_formula_;
  }

 private:
  static const std::string& uncompressed(const std::string& path) {
    if (path.ends_with(".gz"))
      throw OptionError(flag("strict") + " reads no compressed file, so give a name without .gz");
    return path;
  }

  OutputFile file_;
  bool has_formula_ = false;
};

}  // namespace

bool Graph::write_strict(const std::string& path) const {
  StrictFile file(path, "source,target\n");
  const Adjacency& lists = Adjacency::of(*this);
  const IdTable* ids = IdTable::of(*this);
  std::vector<std::string> fields(ids != nullptr ? ids->size() : lists.stored());
  IdTable::for_each(*this,
                    [&](Node node, const std::string& id) { fields[node] = file.field(id); });
  for (Node node = 0; node < fields.size(); ++node) {
    if (node >= lists.stored() || lists.degree(node) == 0) {
      file.add(fields[node], "");
      continue;
    }
    for (const Node other : lists.neighbours(node)) {
      if (other < node) file.add(fields[other], fields[node]);
    }
  }
  // Ids that only a size line names are there to keep its count.
  if (ids != nullptr && source().node_count == NodeCount::declared) {
    ids->for_each_unseen([&](std::uint64_t id) {
      file.add(std::to_string(id), "");
      return true;
    });
  }
  return file.finish();
}

bool Groups::write_strict(const std::string& path) const {
  StrictFile file(path, "id,group\n");
  const Roster& roster = Roster::of(*this);
  std::vector<std::string> ids(roster.ids.size());
  roster.ids.for_each([&](Node member, const std::string& id) { ids[member] = id; });
  for (Node member = 0; member < ids.size(); ++member) {
    if (const auto group = roster.group_of(member))
      file.add(file.field(ids[member]), file.field(roster.names[*group]));
  }
  return file.finish();
}

}  // namespace nodeveil
