#include "job/presets.hpp"

#include <cmath>

#include "base/pixels.hpp"
#include "base/text.hpp"

namespace gifwright {
namespace {

struct Preset {
  PresetInfo info;
  /// What the budget may give up. An emoji is shown too small for fewer pixels to look better.
  std::uint32_t min_width;
  double min_fps;
  double max_total_pixels = 0;  ///< The canvas times the frames.
};

constexpr Preset kPresets[]{
    {{"slack-emoji", "Slack emoji", 128'000, 128, 128, true, 50, 0}, 0, 5},
    {{"discord-emoji", "Discord emoji", 256'000, 128, 128, true, 0, 0}, 0, 5},
    {{"discord-sticker", "Discord sticker", 512'000, 320, 320, true, 0, 5000}, 0, 8},
    {{"discord", "Discord", 10'000'000, 1600, 0, false, 0, 0}, 320, 10},
    {{"github", "GitHub", 10'000'000, 1600, 0, false, 0, 0}, 320, 10},
    {{"x", "X", 15'000'000, 1280, 1080, false, 350, 0}, 320, 10, 300e6},
    {{"email", "Email", 1'000'000, 600, 0, false, 0, 0}, 200, 5},
};

void hold_to_duration(const JobSettings& settings, Sequence& frames) {
  const double most_ms = settings.preset->max_duration_ms;
  if (most_ms == 0) return;
  // A video's header may be wrong, so one that it lets pass is counted.
  double played_ms = frames.facts().duration_ms;
  if (played_ms / settings.speed < 2 * most_ms) played_ms = Tally(frames).duration_ms;
  const double duration_ms = played_ms / settings.speed + settings.end_pause_ms;
  const double speed = std::ceil(10 * played_ms / most_ms) / 10;
  require(duration_ms < most_ms + 1,
          std::string("--preset ") + settings.preset->name + " allows " + seconds(most_ms) +
              ", but this lasts " + seconds(duration_ms) + "; cut it with --start and --end" +
              (speed > settings.speed ? ", or use --speed " + rounded(speed, 1) : ""));
}

void hold_to_total_pixels(JobSettings& settings, Sequence& frames, double most_pixels) {
  const SequenceFacts facts = frames.facts();
  // A video may have a few more frames than it says.
  const std::uint64_t expected = facts.frames + (facts.is_exact ? 0 : facts.frames / 16);
  const auto count = static_cast<double>(expected == 0 ? settings.frame_cap
                                                       : std::min(expected, settings.frame_cap));
  frames.play_all({[&](const TimedFrame& first) {
    const Rect canvas = Layout(first.picture.width, first.picture.height, settings).canvas;
    const double room = most_pixels / count / static_cast<double>(canvas.area());
    if (room < 1)
      settings.max_width =
          static_cast<std::uint32_t>(std::max(canvas.width * std::sqrt(room) - 1, 1.0));
    return false;
  }});
}

/// An opaque picture is cut to the square, and one with transparency is padded.
void make_square(JobSettings& settings, Sequence& frames, bool is_one_gif) {
  frames.play_all({[&](const TimedFrame& first) {
    const Layout layout(first.picture.width, first.picture.height, settings);
    const auto [shorter, longer] = std::minmax(layout.trimmed.width, layout.trimmed.height);
    const std::uint32_t side = settings.preset->width;
    if (longer <= side && (is_one_gif || shorter == longer)) return false;
    const bool pads = settings.key_color || !is_opaque(part_of(first.picture, layout.crop));
    const Fit fit = settings.fit.value_or(pads ? Fit::pad : Fit::cover);
    settings.fit = fit;
    settings.width = settings.height =
        std::min(side, fit == Fit::pad || fit == Fit::contain ? longer : shorter);
    return false;
  }});
}

}  // namespace

const PresetInfo* job_preset(std::size_t index) noexcept {
  return index < std::size(kPresets) ? &kPresets[index].info : nullptr;
}

void apply_preset(JobSettings& settings, Sequence& frames, bool is_one_gif) {
  const auto& [info, min_width, min_fps, max_total_pixels] = *std::ranges::find(
      kPresets, settings.preset, [](const Preset& preset) { return &preset.info; });
  hold_to_duration(settings, frames);
  const auto unless_set = [](auto& setting, auto value) {
    if (setting == 0) setting = value;
  };
  unless_set(settings.max_bytes, info.max_bytes);
  unless_set(settings.frame_cap, info.max_frames);
  if (!settings.asked_fps) unless_set(settings.min_fps, min_fps);
  if (settings.width != 0 || settings.height != 0 || settings.scale != 1) return;
  unless_set(settings.min_width, min_width);
  if (info.is_square) return make_square(settings, frames, is_one_gif);
  unless_set(settings.max_width, info.width);
  unless_set(settings.max_height, info.height);
  if (max_total_pixels != 0) hold_to_total_pixels(settings, frames, max_total_pixels);
}

}  // namespace gifwright
