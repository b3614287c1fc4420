#pragma once

#include "rewrite/settings.hpp"

namespace gifwright {

/// It lasts for the call that it is passed to.
struct ExactFrame {
  const Picture& picture;  ///< Holds at least `changed`.
  Rect changed;            ///< From the picture before. The first is whole.
  std::uint64_t stored_delay_ms = 0;
  bool user_input = false;
  const CodedImage* original = nullptr;  ///< As in GifFrame.

  [[nodiscard]] std::uint64_t played_ms() const;
};

/// Plays the frames as they are to be written without loss: cropped and turned as the encoder
/// would, and with their new delays. Returns how many of those had to be raised to 20 ms.
std::uint32_t play_exact_frames(const RewriteInput& input, const RewriteSettings& settings,
                                Detail detail, const std::function<bool(const ExactFrame&)>& take,
                                const std::function<void(Bytes)>& take_blocks);

}  // namespace gifwright
