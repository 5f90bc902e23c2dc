#pragma once

#include "formats/parse/graph_file.hpp"

namespace nodeveil {

/// Reads as many lines as there are, and leaves the header's counts unchecked.
void read_start_of_metis(GraphFile& file);

}  // namespace nodeveil
