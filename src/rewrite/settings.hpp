// What the ways from GIFs to a GIF share.
#pragma once

#include "clip/gif_sequence.hpp"
#include "encode/settings.hpp"
#include "rate/passes.hpp"

namespace gifwright {

struct RewriteSettings : EncodeSettings {
  using EncodeSettings::EncodeSettings;

  std::vector<double> delays_ms;  ///< One per frame. The last one repeats.
  std::vector<std::string> comments;
  bool strip = false;
  bool may_grow = false;  ///< A smaller picture is not held to the size of its input.
};

struct RewriteInput {
  Sequence& frames;  ///< With the new comments, and without the new delays.
  std::span<GifSequence* const> gifs;
  std::uint64_t frame_count;
  bool is_rearranged;  ///< `frames` are anything but those of one GIF in their order.
};

struct RewriteReport {
  Encoded file;
  bool kept_input = false;
  std::uint32_t inexact_frames = 0;
  std::uint32_t slowed_frames = 0;
};

/// What is asked to be done to a GIF. Each takes more than the one before. A lower quality or a
/// size to fit is no change: an exact file may be small enough.
enum class Change : std::uint8_t {
  none,
  blocks,          ///< Other delays, plays or comments, around the same images.
  exact,           ///< Other pictures or codes, which can still be written without loss.
  needs_encoding,  ///< Pictures, times or a layout that only the encoder can give.
};

/// Of each picture on its own.
Change change_of_pictures(const PictureSettings& settings);
/// Leaves aside `speed` and `end_pause_ms`, which editing and optimizing each treat in their way.
Change change_asked_by(const RewriteSettings& settings, const RewriteInput& input);

/// The logical screen's aspect ratio of a pixel, after the rotation.
std::uint8_t turned_aspect_ratio(std::uint8_t aspect_ratio, Rotation rotation);

}  // namespace gifwright
