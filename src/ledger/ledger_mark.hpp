#pragma once

#include <cstdint>
#include <string>

namespace nodeveil {

/// SQLite's application id in a ledger, "NVLD".
inline constexpr std::uint32_t ledger_mark = 0x4E564C44;

/// Whether this is a regular file that starts as a ledger does, be it sound or damaged.
bool has_ledger_mark(const std::string& path);

}  // namespace nodeveil
