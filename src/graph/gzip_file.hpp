#pragma once

#include <zlib.h>

#include <memory>

namespace nodeveil {

struct GzipCloser {
  void operator()(gzFile file) const { gzclose(file); }
};

/// A zlib stream, which also passes plain files through.
using GzipFile = std::unique_ptr<gzFile_s, GzipCloser>;

}  // namespace nodeveil
