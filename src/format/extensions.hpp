// The meaning of an extension's sub-blocks.
#pragma once

#include <gifwright/blocks.hpp>

#include <optional>

#include "base/buffer.hpp"
#include "format/syntax.hpp"

namespace gifwright {

/// Whether the first sub-block has the size that the specification fixes for this label, if any.
bool has_proper_size(const Extension& extension);

Control parse_control(std::span<const std::uint8_t, kControlSize> fields);
/// The content of a graphic control block, unless it is too short.
std::optional<Control> read_control(const Extension& extension);

/// The number of plays that a loop block asks for; nothing for any other block.
std::optional<std::uint32_t> read_plays(const Extension& extension);

/// Fills in `kind`, `header` and `payload`, which may point into `storage`.
void interpret(Extension& extension, Buffer<std::uint8_t>& storage);

/// Whether each size byte in `sub_blocks` is above 0 and followed by that many bytes.
bool is_framed(Bytes sub_blocks);

}  // namespace gifwright
