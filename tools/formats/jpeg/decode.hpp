#pragma once

#include "formats/jpeg/splitter.hpp"

namespace gifwright::tools {

struct DecodedJpeg {
  Picture picture;     ///< Upright.
  std::string damage;  ///< Why some of its pixels are missing, or empty.
};

/// `to_srgb` may be null.
DecodedJpeg decode_jpeg(const JpegPiece& piece, const ToSrgb* to_srgb, const std::string& name);

}  // namespace gifwright::tools
