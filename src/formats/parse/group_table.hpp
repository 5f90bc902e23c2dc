#pragma once

#include "nodeveil/groups.hpp"

namespace nodeveil {

struct GroupRows {
  std::vector<Member> members;
  GraphSource source;  ///< With `header` set if the first row names the columns, or may do.
};

/// The forgiving reader of a roster. With `options.guess`, the limits on size apply.
GroupRows read_group_table(const std::string& path, ReadOptions options, bool secret);

}  // namespace nodeveil
