#include "job/survey.hpp"

#include <cmath>
#include <map>

#include "base/pixels.hpp"
#include "format/syntax.hpp"
#include "transform/borders.hpp"

namespace gifwright {
namespace {

/// Every second or third frame moves more evenly than any other rate, which is worth having this
/// share of the frames that are allowed.
constexpr double kLeastShareOfCap = 0.75;

/// Lines of subtitles all have the same colors, so a few overlays stand for all, at a usual size.
constexpr std::size_t kSampledOverlays = 4;
constexpr Rect kSampledCanvas{0, 0, 640, 360};
/// A color is kept if it has at least one in so many of an overlay's opaque pixels.
constexpr double kKeptColorRarity = 64;
constexpr std::size_t kMostKeptColors = 32;

}  // namespace

void crop_borders(JobSettings& settings, Sequence& frames) {
  settings.begin_stage(Stage::surveying);
  Rect kept;
  Rect whole;
  frames.play_all({[&](const TimedFrame& frame) {
    require(whole.empty() || whole == rect_of(frame.picture),
            "--crop auto needs frames of one size");
    whole = rect_of(frame.picture);
    if (!whole.empty()) kept = unite(kept, without_border(frame.picture, settings.is_video));
    return kept != whole;
  }});
  if (!kept.empty() && kept != whole) settings.crop = kept;
}

void spread_frames(JobSettings& settings, Sequence& frames, bool is_rearranged) {
  SequenceFacts facts = frames.facts();
  // Counting a long video takes long, and its mean rate will do for one that is over the cap.
  const bool trusts_video = settings.is_video && facts.frames > settings.frame_cap;
  const bool is_counted = facts.is_exact && facts.frames > 0 && !is_rearranged;
  if (facts.frame_ms() == 0 || !(is_counted || trusts_video)) {
    settings.begin_stage(Stage::surveying);
    const Tally tally(frames);
    facts = {tally.duration_ms, tally.frames};
  }
  if (facts.frames <= settings.frame_cap && settings.overlays.empty()) {
    settings.frame_cap = 0;
    return;
  }
  const double duration_s = facts.duration_ms / settings.speed / 1000;
  const double own_fps = static_cast<double>(facts.frames) / duration_s;
  const double fps = settings.fps != 0 ? std::min(settings.fps, own_fps) : own_fps;
  if (!(std::round(fps * duration_s) > static_cast<double>(settings.frame_cap))) return;
  const std::uint64_t ticks =
      std::max<std::uint64_t>(settings.frame_cap - (settings.holds_ending() ? 1 : 0), 1);
  const double most_fps = static_cast<double>(ticks) / duration_s;
  const double even_fps = own_fps / std::ceil(own_fps / most_fps - 1e-6);
  settings.fps = even_fps >= kLeastShareOfCap * most_fps ? even_fps : most_fps;
}

void keep_overlay_colors(JobSettings& settings) {
  if (!settings.palette.empty()) return;
  std::vector<std::pair<double, Pixel>> shares;
  for (const Overlay& overlay :
       settings.overlays.first(std::min(settings.overlays.size(), kSampledOverlays))) {
    std::map<Pixel, double> counts;
    double opaque = 0;
    all_pixels(draw_overlay(overlay, kSampledCanvas), [&](Pixel pixel) {
      if (pixel >= kOpaqueBlack) ++counts[pixel], ++opaque;
      return true;
    });
    for (const auto& [pixel, count] : counts) {
      if (count * kKeptColorRarity >= opaque) shares.emplace_back(count / opaque, pixel);
    }
  }
  std::ranges::sort(shares, std::greater{});

  std::vector<Color>& kept = settings.asked_keep_colors;
  const std::size_t room = std::min<std::size_t>(
      settings.max_colors != 0 ? settings.max_colors / 2 : kMaxColors, kMostKeptColors);
  for (const auto& [share, pixel] : shares) {
    if (kept.size() < room && std::ranges::count(kept, to_color(pixel)) == 0)
      kept.push_back(to_color(pixel));
  }
  settings.keep_colors = kept;
}

}  // namespace gifwright
