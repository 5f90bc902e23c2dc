#include "formats/text/marks.hpp"

namespace nodeveil {
namespace {

using namespace std::string_view_literals;

bool has_at(std::string_view start, std::size_t at, std::string_view mark) {
  return start.size() >= at && start.substr(at).starts_with(mark);
}

/// With no byte-order mark, UTF-16 shows by the zero halves of its first two letters, or else by
/// that of its first line end.
std::optional<Encoding> unmarked_utf16(std::string_view start) {
  if (start.size() >= 4 && (start[0] == 0) != (start[1] == 0) &&
      (start[0] == 0) == (start[2] == 0) && (start[1] == 0) == (start[3] == 0)) {
    return start[1] == 0 ? Encoding::utf_16le : Encoding::utf_16be;
  }
  const std::size_t end = start.find_first_of("\r\n");
  if (end == std::string_view::npos || start.find('\0') > end) return std::nullopt;
  for (std::size_t at = 0; at + 1 < start.size(); at += 2) {
    const std::string_view unit = start.substr(at, 2);
    if (unit == "\n\0"sv || unit == "\r\0"sv) return Encoding::utf_16le;
    if (unit == "\0\n"sv || unit == "\0\r"sv) return Encoding::utf_16be;
    if (unit == "\0\0"sv) break;
  }
  return std::nullopt;
}

}  // namespace

Compression compression_by_mark(std::string_view start) {
  if (start.starts_with("\x1F\x8B")) return Compression::gzip;
  // "BZh" could begin an id, so the mark of a block or of the end must follow.
  if (start.starts_with("BZh") && (has_at(start, 4, "1AY&") || has_at(start, 4, "\x17rE8")))
    return Compression::bzip2;
  if (start.starts_with("\xFD\x37zXZ")) return Compression::xz;
  const bool skippable_frame = has_at(start, 1, "*M\x18") && (start[0] & 0xF0) == 0x50;
  if (start.starts_with("\x28\xB5\x2F\xFD") || skippable_frame) return Compression::zstd;
  return Compression::none;
}

Encoding encoding_by_mark(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return Encoding::utf_32le;
  if (start.starts_with("\0\0\xFE\xFF"sv)) return Encoding::utf_32be;
  if (start.starts_with("\xFF\xFE")) return Encoding::utf_16le;
  if (start.starts_with("\xFE\xFF")) return Encoding::utf_16be;
  return unmarked_utf16(start).value_or(Encoding::utf_8);
}

const char* binary_kind_by_mark(std::string_view start) {
  // No text holds a null byte, so this refuses no file that could be read.
  if (start.find('\0') == std::string_view::npos) return nullptr;
  if (start.starts_with("PK\x03\x04") || start.starts_with("\xD0\xCF\x11\xE0"))
    return "a zip archive or a spreadsheet: extract it, or save it as CSV";
  if (start.starts_with("PAR1") || start.starts_with("ARROW1")) {
    return "a Parquet or Arrow table. In Python, pass nodeveil.estimate a path that ends in "
           ".parquet, or the frame that pandas or Polars "
           "reads from it. Or save that frame as CSV";
  }
  if (start.starts_with("\x93NUMPY"))
    return "a NumPy array. In Python, pass nodeveil numpy.load(path), or save it with "
           "numpy.savetxt";
  if (start.starts_with("\x89HDF") || start.starts_with("MATLAB"))
    return "an HDF5 or MATLAB file: save its edges as CSV";
  if (start.starts_with("SQLite format"))
    return "an SQLite database: export its edges with sqlite3 -csv -header";
  if (start.starts_with("X\n\0"sv) || start.starts_with("RDX"))
    return "an R data file: save its edges with write.csv";
  if (start.starts_with("\x80\x04\x95") || start.starts_with("\x80\x05\x95"))
    return "a Python pickle: load it in Python, and pass nodeveil the graph or the frame";
  if (has_at(start, 256, "\0ustar"sv)) return "a tar archive: extract it first";
  return nullptr;
}

}  // namespace nodeveil
