#include "job/notes.hpp"

#include <cmath>

#include "base/pixels.hpp"
#include "base/text.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

constexpr double kPoorQuality = 30;
constexpr std::uint64_t kGreatBytes = 20'000'000;
/// Fewer frames than this a second no longer look like motion.
constexpr double kLeastSmoothFps = 8;
constexpr std::uint32_t kLeastUsefulWidth = 64;
constexpr double kLeastCutMs = 2000;
/// Smooth edges alone make a few percent of a sticker partly transparent.
constexpr double kMuchSoftAlpha = 0.12;

std::string in_words(const std::vector<std::string>& items, const char* last_joint) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    text += (i == 0 ? "" : i + 1 == items.size() ? last_joint : ", ") + items[i];
  }
  return text;
}

/// The budget only goes as far down as looks best, so it may as well have room.
std::string min_width_option(std::uint32_t width) {
  return "--min-width " + std::to_string(std::max(width / 4, 1U));
}

/// The options that would leave more bytes for each pixel of this input, and are not used up.
std::vector<std::string> cures(const Request& request, const Budget& budget,
                               const InputTraits& input, std::uint32_t width, double fps) {
  std::vector<std::string> found;
  if (input.extension_bytes > budget.max_bytes / 10 && !request.strip && request.comments.empty()) {
    found.push_back("--strip to drop " + byte_count(input.extension_bytes) + " of metadata");
    if (input.extension_bytes >= budget.max_bytes) return found;
  }
  const bool is_fixed = request.preset && request.preset->is_square;
  if (!is_fixed && width >= kLeastUsefulWidth &&
      (budget.min_width == 0 || width <= budget.min_width)) {
    found.push_back(min_width_option(width) + " to allow a smaller picture");
  }
  if (fps >= 2 * kLeastSmoothFps && (budget.min_fps == 0 || fps < 2 * budget.min_fps)) {
    found.push_back("--min-fps " + fixed(kLeastSmoothFps, 0) + " to allow fewer frames");
  }
  if (input.fps > 0 && input.duration_ms >= kLeastCutMs)
    found.emplace_back("--start and --end for a shorter part");
  if (!request.preset || found.empty()) found.emplace_back("a larger --max-size");
  return found;
}

}  // namespace

bool Observed::play(const TimeSpan& span, Direction direction, const FrameReceiver& receiver) {
  const auto take = [&](const TimedFrame& frame) {
    if (traits_.full_size.empty() && frame.picture.pixels) look_at_first(frame);
    return receiver.take(frame);
  };
  return input().play(span, direction, {take, receiver.detail, receiver.take_blocks});
}

InputTraits Observed::traits(const InputFacts& facts) {
  InputTraits traits = traits_;
  const SequenceFacts length = facts.best_length();
  traits.duration_ms = length.duration_ms / plan_.timing.speed;
  traits.fps = length.frames > 1 && length.duration_ms > 0
                   ? 1000 * plan_.timing.speed / length.frame_ms()
                   : 0;
  if (plan_.timing.fps != 0 && plan_.timing.frame_cap == 0)
    traits.fps = std::min(traits.fps, plan_.timing.fps);
  if (plan_.budget.max_bytes == 0) return traits;
  const FrameReceiver counter{nullptr, Detail::pictures,
                              [&](Bytes blocks) { traits.extension_bytes += blocks.size(); }};
  for (const End end : {End::before, End::after}) give_blocks(end, counter);
  return traits;
}

void Observed::look_at_first(const TimedFrame& frame) {
  const Geometry& geometry = plan_.pictures.geometry;
  Rect& size = traits_.full_size = rect_of(frame.picture);
  if (size.empty()) return;
  if (geometry.crop || geometry.turns() || geometry.may_resize())
    size = Layout(size.width, size.height, geometry).canvas;
  if (frame.gif || is_opaque(frame.picture)) return;
  constexpr unsigned kMargin = 16;
  double visible = 1;
  double soft = 0;
  all_pixels(frame.picture, [&](Pixel pixel) {
    visible += alpha(pixel) >= kMargin ? 1 : 0;
    soft += alpha(pixel) >= kMargin && alpha(pixel) < 256 - kMargin ? 1 : 0;
    return true;
  });
  constexpr double kLeastPixels = 1024;
  if (visible >= kLeastPixels) traits_.soft_alpha_share = soft / visible;
}

void Notes::add(const char* code, std::string text, std::int64_t source) {
  notes_.push_back({code, texts_.emplace_back(std::move(text)).c_str(), source});
}

bool Notes::of_gif(const GifSequence& gif, std::int64_t source, std::uint32_t last_frame,
                   bool was_kept) {
  bool is_damaged = false;
  for (const Finding& finding : gif.findings()) {
    if (finding.frame > last_frame) continue;
    const std::string text = describe(finding.oddity) + place(finding.offset, finding.frame);
    is_damaged |= is_damage(finding.oddity);
    add(is_damage(finding.oddity) ? "damage" : "oddity", text, source);
  }
  if (const std::uint64_t bytes = gif.outline().unread_bytes; bytes > 0 && !was_kept) {
    add("dropped_bytes",
        "dropped " + byte_count(bytes) +
            " after the point where browsers stop reading, in which other programs may find frames "
            "or data",
        source);
  }
  return is_damaged;
}

void Notes::of_timing(const WrittenGif& report, const Request& request, const InputFacts& facts) {
  const std::vector<double>& delays_ms = request.edits.delays_ms;
  double shortest_ms = facts.is_timed ? 0 : 1000 / request.fps.value_or(10);
  if (!delays_ms.empty()) shortest_ms = std::ranges::min(delays_ms);
  if (report.file.frames == 1) shortest_ms = 0;
  std::string hundredths;
  if (!delays_ms.empty() && shortest_ms < kMinDelayMs && shortest_ms == std::round(shortest_ms)) {
    hundredths = "; --delay counts milliseconds, so " + fixed(shortest_ms, 0) +
                 " hundredths of a second are --delay " + fixed(10 * shortest_ms, 0);
  }
  if (report.counts.stretched > 0) {
    add("slowed_frames",
        count_of(report.counts.stretched, "frame") + " got 20 ms, the shortest that browsers play" +
            (hundredths.empty() ? "; with --fps 50, frames are dropped to go faster" : hundredths));
  } else if (shortest_ms > 0 && shortest_ms / request.speed < kMinDelayMs - kSameTimeMs) {
    add("dropped_frames",
        "browsers show a frame for 20 ms at least, so quicker ones were dropped to keep the "
        "duration" +
            hundredths);
  }
}

void Notes::of_result(const WrittenGif& report, const Request& request, const EncodePlan& plan,
                      const InputTraits& input) {
  const Budget& budget = plan.budget;
  const EncodeReport& file = report.file;
  if (report.inexact_frames > 0) {
    add("inexact_frames", count_of(report.inexact_frames, "frame") +
                              " needed more colors than GIF has, and got quality 100");
  }
  if (input.soft_alpha_share >= kMuchSoftAlpha && !request.transparency.settles_soft_alpha()) {
    add("soft_alpha",
        fixed(100 * input.soft_alpha_share, 0) +
            "% of the picture is partly transparent, which GIF cannot show; --alpha-threshold 192 "
            "drops shadows on any page, and --matte keeps them for a page of one color");
  }
  if (budget.max_bytes == 0) {
    if (file.bytes <= kGreatBytes) return;
    return add("large", byte_count(file.bytes) + " is more than most sites take; --max-size 8M " +
                            min_width_option(file.width) + " makes the best GIF that fits 8 MB");
  }

  const double fps = report.lowered_fps != 0 ? report.lowered_fps
                     : plan.timing.fps != 0  ? std::min(plan.timing.fps, input.fps)
                                             : input.fps;
  const double quality = file.quality.value_or(100);
  std::vector<std::string> given_up;
  if (file.width < input.full_size.width) {
    given_up.push_back("the width from " + std::to_string(input.full_size.width) + " to " +
                       std::to_string(file.width));
  }
  if (fps < 0.99 * input.fps)
    given_up.push_back("the rate from " + rounded(input.fps, 1) + " to " + rounded(fps, 1) +
                       " fps");
  if (!given_up.empty() && quality < plan.coding.quality.value_or(kDefaultQuality) - 1)
    given_up.push_back("the quality to " + fixed(quality, 0));
  if (!given_up.empty()) add("gave_up", "to fit, it lowered " + in_words(given_up, " and "));

  // Whoever asks for a poor quality needs no advice.
  if (quality < kPoorQuality && plan.coding.quality.value_or(100) > kPoorQuality) {
    add("poor_quality", "quality " + fixed(quality, 0) + " is poor; try " +
                            in_words(cures(request, budget, input, file.width, fps), ", or "));
  }
}

void Notes::of_refusal(const Request& request, const EncodePlan& plan, const InputTraits& input) {
  const Budget& budget = plan.budget;
  const std::uint32_t width = budget.min_width != 0
                                  ? std::min(budget.min_width, input.full_size.width)
                                  : input.full_size.width;
  const double fps = budget.min_fps != 0 ? std::min(budget.min_fps, input.fps) : input.fps;
  add("over_budget", "try " + in_words(cures(request, budget, input, width, fps), ", or "));
}

}  // namespace gifwright
