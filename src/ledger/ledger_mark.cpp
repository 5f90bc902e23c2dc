#include "ledger/ledger_mark.hpp"

#include <endian.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <filesystem>

#include "ledger/lock_descriptor.hpp"

namespace nodeveil {

bool has_ledger_mark(const std::string& path) {
  constexpr std::string_view sqlite_mark = "SQLite format 3";
  constexpr off_t application_id_place = 68;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  // Closing a plain descriptor would drop the host program's locks on the file.
  const LockDescriptor file(path.c_str(), O_RDONLY);
  std::array<char, sqlite_mark.size()> start{};
  std::uint32_t id = 0;
  return pread(file.number(), start.data(), start.size(), 0) > 0 &&
         pread(file.number(), &id, sizeof id, application_id_place) > 0 &&
         std::string_view(start.data(), start.size()) == sqlite_mark && be32toh(id) == ledger_mark;
}

}  // namespace nodeveil
