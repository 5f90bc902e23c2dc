#pragma once

#include "publish/table_planner.hpp"

namespace nodeveil {

/// A table's whole release, from its queries.
PublishedTable publish_table(TableQueries& queries, const TableRequest& request,
                             const TableConstants& constants = {});

}  // namespace nodeveil
