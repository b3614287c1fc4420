#pragma once

#include "clip/feed.hpp"

namespace gifwright {

inline constexpr double kDefaultQuality = 90;
inline constexpr std::string_view kNeedsAFrame = "a GIF needs at least one frame";

/// All that decides how pictures become a GIF.
struct EncodeSettings : FeedSettings {
  using FeedSettings::FeedSettings;

  bool is_video = false;  ///< From a lossy codec, so an exact frame is taken only if it is smaller.
  bool careful = false;   ///< Write only what old and embedded readers handle.
  bool is_live = false;   ///< The caller waits for the bytes of each frame, so none are held back.
  double min_fps = 0;     ///< With `max_bytes`, the rate may fall to this. 0 holds it.
  bool exact_is_too_large = false;  ///< For `max_bytes`, as an earlier attempt has shown.
  /// The global table, if the first frame is exact and has only these colors.
  std::vector<Color> color_order;
  std::uint8_t aspect_ratio = 0;  ///< The logical screen's.
  /// Told before each series of plays, so that progress can be shown for the whole job.
  std::function<void(Stage)> begin_stage = [](Stage) {};
};

/// Fails on the first option that is out of range.
void validate(const EncoderOptions& options);

}  // namespace gifwright
