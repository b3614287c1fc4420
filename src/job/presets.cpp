#include "job/presets.hpp"

#include <cmath>

#include "base/failure.hpp"
#include "base/preset_table.hpp"
#include "base/text.hpp"
#include "job/advice.hpp"

namespace gifwright {
namespace {

/// The width at which the canvas times the frames is within the bound, or 0 if the full one is.
std::uint32_t width_within(std::uint64_t most_pixels, const Request& request,
                           const InputFacts& facts) {
  const SequenceFacts& length = facts.length;
  // A video may have a few more frames than it says.
  const std::uint64_t expected = length.frames + (length.is_exact ? 0 : length.frames / 16);
  const auto count = static_cast<double>(expected == 0 ? request.frame_cap
                                                       : std::min(expected, request.frame_cap));
  const Rect canvas =
      Layout(facts.first_size.width, facts.first_size.height, request.geometry).canvas;
  const double room = static_cast<double>(most_pixels) / count / static_cast<double>(canvas.area());
  return room < 1 ? static_cast<std::uint32_t>(std::max(canvas.width * std::sqrt(room) - 1, 1.0))
                  : 0;
}

/// A picture is padded to the square if it has transparency, or if a cut would go through a logo or
/// text. Any other is cut around its subject.
Request squared(Request request, const InputFacts& facts, bool has_exact_size) {
  if (!needs_square(request, facts)) return request;
  Geometry& geometry = request.geometry;
  const Layout layout(facts.first_size.width, facts.first_size.height, geometry);
  const std::optional<Subject>& subject = facts.subject;
  const bool pads =
      request.transparency.key_color || !facts.starts_opaque || (subject && subject->plain_ground);
  const Fit fit = geometry.fit.value_or(pads ? Fit::pad : Fit::cover);
  if (subject && pads && !request.transparency.background)
    request.transparency.background = subject->plain_ground;
  if (subject && !pads) {
    const Rect& square = subject->square;
    geometry.crop = {layout.crop.left + square.left, layout.crop.top + square.top, square.width,
                     square.height};
  }
  const auto [shorter, longer] = std::minmax(layout.trimmed.width, layout.trimmed.height);
  const std::uint32_t own_side = fit == Fit::pad || fit == Fit::contain ? longer : shorter;
  geometry.fit = fit;
  geometry.width = geometry.height =
      has_exact_size ? request.preset->width : std::min(request.preset->width, own_side);
  return request;
}

const Preset& preset_of(const Request& request) {
  return *std::ranges::find(kPresets, request.preset,
                            [](const Preset& preset) { return &preset.info; });
}

}  // namespace

const PresetInfo* job_preset(std::size_t index) noexcept {
  return index < std::size(kPresets) ? &kPresets[index].info : nullptr;
}

bool needs_square(const Request& request, const InputFacts& facts) {
  if (!request.preset->is_square || request.geometry.sets_size()) return false;
  const Rect size =
      Layout(facts.first_size.width, facts.first_size.height, request.geometry).trimmed;
  const auto [shorter, longer] = std::minmax(size.width, size.height);
  const std::uint32_t side = request.preset->width;
  if (preset_of(request).has_exact_size) return shorter != side || longer != side;
  return longer > side || (shorter != longer && !facts.is_one_gif());
}

Request with_preset(Request request, const InputFacts& facts) {
  const auto& [info, min_width, min_fps, max_total_pixels, has_exact_size] = preset_of(request);
  const auto unless_set = [](auto& setting, auto value) {
    if (setting == 0) setting = value;
  };
  // More than the default quality is seldom worth the bytes that a place allows.
  request.coding.quality = request.coding.quality.value_or(kDefaultQuality);
  unless_set(request.budget.max_bytes, info.max_bytes);
  unless_set(request.frame_cap, info.max_frames);
  if (!request.fps) unless_set(request.budget.min_fps, min_fps);
  if (request.geometry.sets_size()) return request;
  unless_set(request.budget.min_width, min_width);
  if (info.is_square) return squared(std::move(request), facts, has_exact_size);
  unless_set(request.geometry.max_width, info.width);
  unless_set(request.geometry.max_height, info.height);
  if (max_total_pixels == 0) return request;
  if (const std::uint32_t width = width_within(max_total_pixels, request, facts))
    request.geometry.max_width = width;
  return request;
}

void hold_to_preset(const Request& request, const InputFacts& facts, const Timing& timing) {
  const double most_ms = request.preset->max_duration_ms;
  if (most_ms == 0) return;
  const double played_ms = facts.best_length().duration_ms;
  const bool is_stretched = facts.count && timing.short_frames == ShortFrames::stretched;
  const double duration_ms =
      (is_stretched ? facts.count->stretched_ms : played_ms / timing.speed) + timing.end_pause_ms;
  if (duration_ms < most_ms + 1) return;
  request.require(false, std::string(request.preset->title) + " allows " + seconds(most_ms) +
                             ", not " + seconds(duration_ms) + "; try " +
                             offered(advice_for_duration(request, facts, timing, most_ms)));
}

}  // namespace gifwright
