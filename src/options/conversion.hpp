#pragma once

#include "options/settings.hpp"
#include "report/fields.hpp"

namespace nodeveil::options {

/// Writes what `inspect` reads as strict CSV, and returns the JSON of `convert`. Not private.
Json convert(const Settings& settings);

}  // namespace nodeveil::options
