#pragma once

#include <gifwright/decoder.hpp>

#include <functional>
#include <optional>
#include <vector>

#include "formats/pixels.hpp"
#include "gif2png/selection.hpp"
#include "os/input.hpp"

namespace gifwright::tools {

struct Shot {
  ImageView picture;
  Rect changed;  ///< Since the shot before.
  const Frame& frame;
};

/// The selected frames of one GIF, as the pictures to write.
struct Frames {
  using Take = std::function<bool(const Shot&)>;

  /// Goes on while `take` returns true. Returns the oddities of the frames it passed.
  // NOLINTNEXTLINE(modernize-use-nodiscard): a second playing finds nothing new.
  std::vector<Finding> play(const Take& take) const;

  const InputFile& input;
  Info info;
  ChosenFrames selection;
  DecoderOptions decoding;
  bool raw;  ///< As stored: each of its own size, and transparent where it draws nothing.
  std::optional<Color> matte;
};

}  // namespace gifwright::tools
