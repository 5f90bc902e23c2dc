#pragma once

#include "formats/parse/graph_file.hpp"

namespace nodeveil {

/// Reads a file with the values in its rows settling what the layout leaves in doubt, and under
/// the limits on size. `file.source.guessed` says whether a release would have read it otherwise.
Adjacency read_with_guesses(GraphFile& file);

/// Whether the head of the unread text has a METIS file's counts.
bool looks_like_metis(LineReader& lines);

}  // namespace nodeveil
