// Each of these formats lets whole streams follow one another.

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "formats/text/converting_source.hpp"

namespace nodeveil {
namespace {

using Bytes = std::span<char>;

constexpr int window_bits = 30;
constexpr const char* window_too_large = "decompressing needs more memory than the limit of 1 GiB";

void require_memory(bool granted) {
  if (!granted) throw std::bad_alloc();
}

/// zlib, bzip2 and liblzma name their cursors alike.
template <class Stream, class Step>
auto step_stream(Stream& stream, Bytes& input, Bytes& output, const Step& step) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(input.data());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
  stream.avail_in = static_cast<unsigned>(input.size());
  stream.avail_out = static_cast<unsigned>(output.size());
  const auto status = step();
  input = input.last(stream.avail_in);
  output = output.last(stream.avail_out);
  return status;
}

/// Drops the zeros that may pad a stream. Returns whether another stream follows.
bool skip_padding(Bytes& input) {
  while (!input.empty() && input.front() == 0) input = input.subspan(1);
  return !input.empty();
}

class GzipSource final : public ConvertingSource {
 public:
  using ConvertingSource::ConvertingSource;
  ~GzipSource() override { inflateEnd(&stream_); }

 private:
  bool convert(Bytes& input, Bytes& output) override {
    if (between_) {
      if (!skip_padding(input)) return true;
      inflateEnd(&stream_);
      require_memory(inflateInit2(&stream_, 16 + MAX_WBITS) == Z_OK);
    }
    const int status = step_stream(stream_, input, output, [&] { return inflate(&stream_, 0); });
    require_memory(status != Z_MEM_ERROR);
    require_sound(status == Z_OK || status == Z_STREAM_END || status == Z_BUF_ERROR);
    return between_ = status == Z_STREAM_END;
  }

  z_stream stream_{};
  bool between_ = true;
};

class Bzip2Source final : public ConvertingSource {
 public:
  using ConvertingSource::ConvertingSource;
  ~Bzip2Source() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  bool convert(Bytes& input, Bytes& output) override {
    if (between_) {
      BZ2_bzDecompressEnd(&stream_);
      require_memory(BZ2_bzDecompressInit(&stream_, 0, 0) == BZ_OK);
    }
    const int status =
        step_stream(stream_, input, output, [&] { return BZ2_bzDecompress(&stream_); });
    require_memory(status != BZ_MEM_ERROR);
    require_sound(status == BZ_OK || status == BZ_STREAM_END);
    return between_ = status == BZ_STREAM_END;
  }

  bz_stream stream_{};
  bool between_ = true;
};

class XzSource final : public ConvertingSource {
 public:
  using ConvertingSource::ConvertingSource;
  ~XzSource() override { lzma_end(&stream_); }

 private:
  bool convert(Bytes& input, Bytes& output) override {
    if (between_) {
      if (!skip_padding(input)) return true;
      require_memory(lzma_stream_decoder(&stream_, std::uint64_t{1} << window_bits, 0) == LZMA_OK);
    }
    const lzma_ret status =
        step_stream(stream_, input, output, [&] { return lzma_code(&stream_, LZMA_RUN); });
    if (status == LZMA_MEMLIMIT_ERROR) throw SourceError(window_too_large);
    require_memory(status != LZMA_MEM_ERROR);
    require_sound(status == LZMA_OK || status == LZMA_STREAM_END || status == LZMA_BUF_ERROR);
    return between_ = status == LZMA_STREAM_END;
  }

  lzma_stream stream_{};
  bool between_ = true;
};

class ZstdSource final : public ConvertingSource {
 public:
  ZstdSource(std::unique_ptr<ByteSource> source, std::string name, Message option)
      : ConvertingSource(std::move(source), std::move(name), std::move(option)) {
    require_memory(stream_ != nullptr);
    ZSTD_DCtx_setParameter(stream_, ZSTD_d_windowLogMax, window_bits);
  }
  ~ZstdSource() override { ZSTD_freeDCtx(stream_); }

 private:
  bool convert(Bytes& input, Bytes& output) override {
    ZSTD_inBuffer in{input.data(), input.size(), 0};
    ZSTD_outBuffer out{output.data(), output.size(), 0};
    const std::size_t status = ZSTD_decompressStream(stream_, &out, &in);
    if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge)
      throw SourceError(window_too_large);
    require_memory(ZSTD_getErrorCode(status) != ZSTD_error_memory_allocation);
    require_sound(ZSTD_isError(status) == 0);
    input = input.subspan(in.pos);
    output = output.subspan(out.pos);
    return status == 0;
  }

  ZSTD_DCtx* stream_ = ZSTD_createDCtx();
};

}  // namespace

std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source,
                                         Compression compression) {
  const std::string name = name_of(compressions, compression);
  const Message option = flag("compression", "none");
  switch (compression) {
    case Compression::gzip:
      return std::make_unique<GzipSource>(std::move(source), name, option);
    case Compression::bzip2:
      return std::make_unique<Bzip2Source>(std::move(source), name, option);
    case Compression::xz:
      return std::make_unique<XzSource>(std::move(source), name, option);
    case Compression::zstd:
      return std::make_unique<ZstdSource>(std::move(source), name, option);
    case Compression::none:
      break;
  }
  return source;
}

}  // namespace nodeveil
