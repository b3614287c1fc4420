// Blocks to bytes. Each function appends to `out`, and fails on what GIF cannot hold.
#pragma once

#include <gifwright/blocks.hpp>
#include <gifwright/io.hpp>

#include <string_view>
#include <vector>

#include "format/syntax.hpp"

namespace gifwright {

using ByteVector = std::vector<std::uint8_t>;

/// The number of entries that a table of this many colors is stored with.
std::size_t padded_table_size(std::size_t colors);
/// The sub-block of a graphic control extension.
std::array<std::uint8_t, kControlSize> control_fields(const Control& control);

void emit_screen(const Screen& screen, ByteVector& out);
/// Emits the image's control block too, if it has one.
void emit_image(const Image& image, ByteVector& out);
/// The same, up to where the image's data would start.
void emit_image_head(const Image& image, ByteVector& out);
void emit_extension(const Extension& extension, ByteVector& out);
/// Emits nothing for one play.
void emit_plays(std::uint32_t plays, ByteVector& out);
void emit_comment(std::string_view text, ByteVector& out);
/// Without the terminator.
void emit_sub_blocks(Bytes data, ByteVector& out);
/// Emits the sub-blocks that `data` fills, and leaves the rest in it.
void drain_sub_blocks(ByteVector& data, ByteVector& out);

/// Fails if the sink does.
void deliver(const Sink& sink, Bytes bytes);
void restart(const Sink& sink);

}  // namespace gifwright
