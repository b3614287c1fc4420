// What the places where GIFs go allow. The job makes files to fit, and `gifwright check` tests
// them.
#pragma once

#include <gifwright/job.hpp>

#include <cstdint>

namespace gifwright {

struct Preset {
  PresetInfo info;
  /// What the budget may give up. An emoji is shown too small for fewer pixels to look better.
  std::uint32_t min_width;
  double min_fps;
  std::uint64_t max_total_pixels = 0;  ///< The canvas times the frames.
  bool has_exact_size = false;         ///< A smaller picture is enlarged.
};

inline constexpr Preset kPresets[]{
    {{"slack-emoji", "Slack emoji", 128'000, 128, 128, true, 50, 0}, 0, 5},
    {{"discord-emoji", "Discord emoji", 256'000, 128, 128, true, 0, 0}, 0, 5},
    {{"discord-sticker", "Discord sticker", 512'000, 320, 320, true, 0, 5000}, 0, 8, 0, true},
    {{"discord", "Discord", 10'000'000, 1600, 0, false, 0, 0}, 320, 10},
    {{"github", "GitHub", 10'000'000, 1600, 0, false, 0, 0}, 320, 10},
    {{"x", "X", 15'000'000, 1280, 1080, false, 350, 0}, 320, 10, 300'000'000},
    {{"email", "Email", 1'000'000, 600, 0, false, 0, 0}, 200, 5},
};

/// In the order of kPresets.
inline constexpr const char* kPresetNames =
    "slack-emoji|discord-emoji|discord-sticker|discord|github|x|email";

}  // namespace gifwright
