#include "ledger/side_files.hpp"

#include <endian.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdint>
#include <random>

namespace nodeveil {
namespace {

// Places in SQLite's file format. Its words are big-endian.
using FileWord = std::uint32_t;
constexpr off_t word_bytes = sizeof(FileWord);
namespace in_database {
constexpr off_t read_version = 19;
constexpr off_t change_count = 24;
constexpr off_t change_count_copy = 92;
}  // namespace in_database
namespace in_journal {
constexpr off_t page_count = 8;
constexpr off_t header_size = 20;
constexpr off_t page_size = 24;
}  // namespace in_journal
constexpr std::uint8_t write_ahead_version = 2;
constexpr FileWord header_page = 1;

std::optional<FileWord> word_at(sqlite3_file& file, off_t place) {
  FileWord word = 0;
  if (file.pMethods->xRead(&file, &word, sizeof word, place) != SQLITE_OK) return std::nullopt;
  return be32toh(word);
}

/// The database's count of changes before the one that the journal undoes.
std::optional<FileWord> change_count_in(sqlite3_file& journal) {
  const FileWord pages = word_at(journal, in_journal::page_count).value_or(0);
  // A record is a page between its number and its checksum.
  const off_t record_bytes = word_at(journal, in_journal::page_size).value_or(0) + 2 * word_bytes;
  off_t record = word_at(journal, in_journal::header_size).value_or(0);
  for (FileWord index = 0; index < pages; ++index, record += record_bytes) {
    const std::optional<FileWord> page = word_at(journal, record);
    if (!page) break;
    if (*page == header_page)
      return word_at(journal, record + word_bytes + in_database::change_count);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_side_file(const std::string& path) {
  for (const char* suffix : {"-journal", "-wal", "-shm"}) {
    std::string side = path + suffix;
    struct stat found {};
    if (lstat(side.c_str(), &found) == 0) return side;
  }
  return std::nullopt;
}

bool randomise_change_count(int descriptor) {
  const FileWord count = std::random_device()();
  return pwrite(descriptor, &count, sizeof count, in_database::change_count) == word_bytes &&
         pwrite(descriptor, &count, sizeof count, in_database::change_count_copy) == word_bytes &&
         fsync(descriptor) == 0;
}

bool is_foreign_journal(sqlite3_file& journal, sqlite3_file& database) {
  const std::optional<FileWord> before = change_count_in(journal);
  const std::optional<FileWord> now = word_at(database, in_database::change_count);
  // The crash came either before or after the new count was written.
  return before && now && *now != *before && *now != *before + 1;
}

bool uses_write_ahead_log(sqlite3_file& database) {
  std::uint8_t version = 0;
  database.pMethods->xRead(&database, &version, sizeof version, in_database::read_version);
  return version == write_ahead_version;
}

}  // namespace nodeveil
