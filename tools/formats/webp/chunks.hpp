// The chunks of a WebP file (RFC 9649), for writing.
#pragma once

#include "formats/png/encode.hpp"

namespace gifwright::tools {

// The flags of the chunk VP8X.
inline constexpr unsigned kWebpIsAnimated = 0x02;
inline constexpr unsigned kWebpHasAlpha = 0x10;

/// Those of a still WebP from libwebp, without its headers.
Bytes image_chunks(Bytes file);

/// The start of the file `name` in the extended format. `rest_bytes` of chunks have to follow.
ByteVector extended_header(const Rect& canvas, unsigned flags, Bytes profile,
                           std::uint64_t rest_bytes, const std::string& name);

ByteVector animation_chunk(std::uint32_t plays);

/// `file` is a still WebP, whose image chunks become those of the frame.
ByteVector frame_chunk(Bytes file, const Rect& rect, std::uint32_t duration_ms, bool blends);

}  // namespace gifwright::tools
