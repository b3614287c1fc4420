#include "job/request.hpp"

#include <cmath>

#include "base/failure.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

/// The option table takes only values that are in range, but a released struct can hold any.
void check_ranges(const Request& request) {
  const Coding& coding = request.coding;
  const Geometry& geometry = request.geometry;
  const double quality = coding.quality.value_or(100);
  const double fps = request.fps.value_or(1);
  require(quality >= 1 && quality <= 100, "the quality must lie between 1 and 100");
  require(coding.effort <= Effort::max, "the effort is unknown");
  require(coding.dither <= Dither::diffusion, "the dither is unknown");
  require(geometry.fit.value_or(Fit::pad) <= Fit::pad, "the fit is unknown");
  require(geometry.filter <= Filter::smooth, "the filter is unknown");
  require(geometry.rotation <= Rotation::by_270, "the rotation is unknown");
  require(geometry.flip <= Flip::vertical, "the flip is unknown");
  require(coding.max_colors != 1 && coding.max_colors <= kMaxColors,
          "the number of colors must lie between 2 and 256");
  require(request.plays.value_or(0) <= kMaxPlays, "GIF cannot hold more than 65536 plays");
  require(request.speed > 0 && std::isfinite(request.speed), "the speed must be above 0");
  require(fps >= kLowestFps && fps <= kHighestFps,
          "the frame rate must be above 0, and at most a million");
}

void check_colors(const Coding& coding) {
  ColorSet colors(coding.keep_colors);
  require(colors.size() < (coding.max_colors != 0 ? coding.max_colors : kMaxColors),
          "the colors to keep leave no room for others");
  for (const Color color : coding.palette) {
    require(colors.insert(to_pixel(color)).has_value(),
            "the palette and the colors to keep are more than 256");
  }
  require(coding.max_colors == 0 || colors.size() <= coding.max_colors,
          "the palette has more than the number of colors asked for");
}

bool reshapes_frames(const Request& request) {
  const Geometry& geometry = request.geometry;
  const TransparencyRules& transparency = request.transparency;
  return geometry.crop || geometry.turns() || geometry.may_resize() || request.crops_borders ||
         transparency.key_color || request.guesses_key || transparency.matte ||
         transparency.least_alpha() == 0 || request.edits.reads_cells() || request.fps ||
         request.frame_cap != 0 || !request.overlays.empty() || !request.redacted.empty();
}

}  // namespace

std::vector<TimePart> TimeEdits::all_parts() const {
  if (!start && !end) return parts;
  return {{start.value_or(Moment{}), end.value_or(Moment{kForever})}};
}

bool TimeEdits::needs_length() const {
  return std::ranges::any_of(
      all_parts(), [](const TimePart& part) { return part.from.is_share || part.to.is_share; });
}

FrameFilter TimeEdits::filter(double length_ms) const {
  FrameFilter kept{frames, {}};
  for (const auto& [from, to] : all_parts())
    kept.parts.push_back({std::min(from.time_ms(length_ms), from.is_share ? length_ms : kForever),
                          to.time_ms(length_ms)});
  return kept;
}

Request request_from(const EncoderOptions& from) {
  return {.mode = Mode::encode,
          .speed = from.speed,
          .fps = from.fps == 0 ? std::nullopt : std::optional(from.fps),
          .end_pause_ms = from.end_pause_ms,
          .plays = from.plays,
          .geometry = {.crop = from.crop,
                       .rotation = from.rotation,
                       .flip = from.flip,
                       .width = from.width,
                       .height = from.height,
                       .fit = from.fit,
                       .filter = from.filter},
          .transparency = {.background = from.background,
                           .matte = from.matte,
                           .alpha_threshold = from.alpha_threshold},
          .coding = {.quality = from.quality,
                     .effort = from.effort,
                     .max_colors = from.max_colors,
                     .palette = {from.palette.begin(), from.palette.end()},
                     .keep_colors = {from.keep_colors.begin(), from.keep_colors.end()},
                     .dither = from.dither,
                     .interlace = from.interlace,
                     .full_frames = from.full_frames,
                     .keep_duplicates = from.keep_duplicates},
          .budget = {from.max_bytes, from.max_bytes == 0 ? 0 : from.min_width},
          .threads = from.threads,
          .limits = from.limits};
}

void check_request(const Request& request) {
  const Geometry& geometry = request.geometry;
  const TimeEdits& edits = request.edits;
  request.require(request.has_budget() || request.budget.min_width == 0,
                  "{min-width} needs {max-size}; {width} sets a size of its own");
  request.require(request.has_budget() || request.budget.min_fps == 0,
                  "{min-fps} needs {max-size}; {fps} sets a rate of its own");
  request.require(geometry.scale == 1 || (geometry.width == 0 && geometry.height == 0),
                  "give either {scale}, or {width} and {height}");
  request.require(
      request.transparency.key_color || request.guesses_key || request.transparency.fuzz == 0,
      "{fuzz} needs {transparent} or {cut-out}");
  request.require(!request.names_key || request.transparency.key_reach == KeyReach::everywhere,
                  "give either {transparent} or {cut-out}");
  if (edits.start || edits.end) {
    request.require(edits.parts.empty(), "give either {parts}, or {start} and {end}");
    request.require(!edits.all_parts()[0].is_empty(), "{end} must come after {start}");
  }
  check_ranges(request);
  check_colors(request.coding);
  request.require(
      !request.raw_frames || !reshapes_frames(request),
      "{raw-frames} gives the frames as they are stored, so it takes no other shape or rate");
}

SourceNeeds needs_of(const Request& request) {
  const Geometry& geometry = request.geometry;
  const TimeEdits& edits = request.edits;
  SourceNeeds needs{.seek = request.has_budget() || request.coding.max_colors != 0 ||
                            edits.reverse || edits.bounce || !edits.frames.empty() ||
                            !edits.rises() || edits.max_idle_ms != 0 || request.crops_borders ||
                            request.guesses_key || request.frame_cap != 0,
                    .restart = request.has_budget(),
                    .any_size = geometry.fit.has_value()};
  // These options count or pick the source's own pixels, so it must give all of them.
  if (geometry.crop || request.crops_borders || edits.reads_cells() ||
      geometry.filter == Filter::nearest || edits.max_idle_ms != 0 || !request.redacted.empty()) {
    return needs;
  }
  needs.width = geometry.width;
  needs.height = geometry.height;
  if (!geometry.sets_size()) {
    const PresetInfo* preset = request.preset;
    needs.width = geometry.max_width != 0 || !preset ? geometry.max_width : preset->width;
    needs.height = geometry.max_height != 0 || !preset ? geometry.max_height : preset->height;
  }
  if (geometry.swaps_sides()) std::swap(needs.width, needs.height);
  return needs;
}

}  // namespace gifwright
