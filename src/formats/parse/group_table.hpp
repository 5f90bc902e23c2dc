#pragma once

#include "formats/text/line_reader.hpp"
#include "nodeveil/groups.hpp"

namespace nodeveil {

struct GroupRows {
  std::vector<Member> members;
  GraphSource source;  ///< With `header` set if the first row names the columns, or may do.
  std::vector<std::string> columns;  ///< The two that were read, by name or else by number.
};

/// The forgiving reader of a roster. With `options.guess`, the limits on size apply.
GroupRows read_group_table(const std::string& path, const ReadOptions& options, bool secret);
GroupRows read_group_table(LineReader& lines, ReadOptions options, bool secret);

/// Whether most of these groups, and more than two, have one member.
bool is_mostly_single(std::span<const std::uint64_t> sizes);

}  // namespace nodeveil
