// zlib streams whose parts are compressed apart, so that threads can share one.
#pragma once

#include "formats/png/chunks.hpp"

namespace gifwright::tools {

/// Deflate blocks that refer to nothing before them.
struct DeflatePart {
  /// `level` is libdeflate's, from 1 to 12.
  DeflatePart(Bytes bytes, int level);

  /// Lets another part follow this one. It takes as long as decompressing does.
  void leave_open();

  ByteVector blocks;
  std::size_t input_size;
  std::uint32_t input_adler;
  bool ends_stream = true;
};

/// Puts zlib's header before the first part, and its checksum after the last.
class ZlibFraming {
 public:
  [[nodiscard]] ByteVector frame(const DeflatePart& part);

 private:
  bool has_begun_ = false;
  std::uint32_t adler_ = 1;
};

}  // namespace gifwright::tools
