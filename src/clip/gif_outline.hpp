#pragma once

#include <gifwright/blocks.hpp>
#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/oddity.hpp>

namespace gifwright {

/// What a GIF's blocks say, without decoding any pixel. Taking it refuses a file that is over a
/// limit before any work is spent on that.
struct GifOutline {
  GifOutline(const Source& gif, const Limits& limits);

  Info info;
  std::vector<Finding> findings;  ///< Oddities in pixel data are not among them.
  std::uint8_t aspect_ratio = 0;
  bool has_profile = false;
  bool restores = false;  ///< A frame is disposed to "previous", so its readers handle that.
  std::uint64_t size_bytes = 0;
  /// The bytes after the trailer or after a stray byte. It is 0 if they are all padding.
  std::uint64_t unread_bytes = 0;
};

}  // namespace gifwright
