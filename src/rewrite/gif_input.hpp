// What the back ends that make a GIF of GIFs share.
#pragma once

#include "clip/gif_sequence.hpp"
#include "clip/progress.hpp"
#include "encode/encode_plan.hpp"

namespace gifwright {

struct GifInput {
  Sequence& frames;  ///< After the edits of time, and with the new comments.
  std::span<GifSequence* const> gifs;
};

/// What is to be done to a GIF. Each takes more than the one before. A lower quality or a size to
/// fit is no change, since an exact file may be small enough.
enum class Change : std::uint8_t {
  none,
  blocks,          ///< Other delays, plays or comments, around the same images.
  exact,           ///< Other pictures or codes, which can still be written without loss.
  needs_encoding,  ///< Pictures, times or a layout that only the encoder can give.
};

/// What copying a GIF's blocks changes in them, beside the plays.
struct BlockEdits {
  std::vector<std::string> comments{};
  bool strips = false;
  bool retimes = false;
};

}  // namespace gifwright
