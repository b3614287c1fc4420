#include "job/notes.hpp"

#include <cmath>

#include "base/text.hpp"
#include "format/syntax.hpp"
#include "job/advice.hpp"

namespace gifwright {
namespace {

constexpr double kPoorQuality = 30;
constexpr std::uint64_t kGreatBytes = 20'000'000;
/// Smooth edges alone make a few percent of a sticker partly transparent.
constexpr double kMuchSoftAlpha = 0.12;
constexpr double kMostFps = 1000.0 / kMinDelayMs;
/// Two rates are the same unless one is below this share of the other.
constexpr double kSameRateShare = 0.99;

std::string rates(double from_fps, double to_fps) {
  return "from " + rounded(from_fps, 1) + " to " + rounded(to_fps, to_fps < 1 ? 2 : 1) + " fps";
}

/// Such as "10% on the left and 30% on the right". Without a subject, the square is in the middle.
std::string sides_cut_off(const Rect& size, const std::optional<Subject>& subject) {
  const auto [side, length] = std::minmax(size.width, size.height);
  const std::uint32_t before =
      subject ? subject->square.left + subject->square.top : (length - side) / 2;
  const bool is_wide = size.width > size.height;
  std::vector<std::string> sides;
  for (const auto& [pixels, place] :
       {std::pair(before, is_wide ? "on the left" : "at the top"),
        {length - side - before, is_wide ? "on the right" : "at the bottom"}}) {
    if (100.0 * pixels >= length) sides.push_back(fixed(100.0 * pixels / length, 0) + "% " + place);
  }
  return in_words(sides, " and ");
}

/// The lower of two rates, of which the second may be 0 for none.
double held_to(double fps, double most_fps) {
  return most_fps == 0 ? fps : std::min(fps, most_fps);
}

/// Whether a budget or a preset has lowered the rate, and not an option of time.
bool gave_up_frames(const WrittenGif& written, const Request& request, const Timing& timing) {
  return written.lowered_fps != 0 || (request.frame_cap == 0 && timing.frame_cap != 0);
}

}  // namespace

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

void Notes::of_profiles(std::span<GifSequence* const> gifs, std::span<const std::size_t> places) {
  for (std::size_t i = 0; i < gifs.size(); ++i) {
    if (!gifs[i]->outline().has_profile) continue;
    add("dropped_profile", "its color profile is dropped, so the colors may look different",
        static_cast<std::int64_t>(places[i]));
  }
}

void Notes::of_pictures(const Request& request, const InputFacts& facts, const Plan& plan,
                        const InputTraits& input) {
  const TransparencyRules& rules = plan.encoding.pictures.transparency;
  if (request.guesses_key && !rules.key_color) {
    add("chose_key", "the background is transparent already, so nothing was cut out");
  } else if (request.guesses_key) {
    add("chose_key", request.say("took the background to be {cut-out " + hex(*rules.key_color) +
                                 "} with {fuzz " + rounded(100 * rules.fuzz, 1) + "}"));
  }
  const Geometry& geometry = plan.encoding.pictures.geometry;
  if (!request.geometry.fit && geometry.fit == Fit::cover) {
    const Rect size =
        facts.without_borders.value_or(request.geometry.crop.value_or(facts.first_size));
    if (const std::string sides = sides_cut_off(size, facts.subject); !sides.empty()) {
      add("cut_to_square",
          request.say("to make a square, it cut off " + sides +
                      (geometry.turns() ? " of the input" : "") +
                      "; {fit pad} keeps the whole picture, and {crop} lets you choose the part"));
    }
  }
  const auto is_timed = [](const Layer& layer) { return !time_of(layer).is_all(); };
  if (!input.meets_timed_overlay && std::ranges::any_of(request.overlays, is_timed))
    add("unseen_overlays", "no overlay that has a start or an end falls in the clip");
  if (input.better_fuzz) {
    add("speckles", request.say("speckles of the background are left; try {fuzz " +
                                fixed(100 * *input.better_fuzz, 0) + "}"));
  }
}

void Notes::of_short_frames(const ClockCounts& counts, const Request& request,
                            const InputTraits& input) {
  const std::vector<double>& delays_ms = request.edits.delays_ms;
  const double least_ms = delays_ms.empty() ? kMinDelayMs : std::ranges::min(delays_ms);
  std::string advice;
  if (least_ms < kMinDelayMs && least_ms == std::round(least_ms)) {
    advice = "; {delay} counts milliseconds, so " + fixed(least_ms, 0) +
             " hundredths of a second are {delay " + fixed(10 * least_ms, 0) + "}";
  }
  const bool is_too_quick = kSameRateShare * input.fps > kMostFps;
  const std::string fall = is_too_quick ? ", so the rate fell " + rates(input.fps, kMostFps) : "";
  // A cut may leave a sliver of a frame at either end of a part, which nobody misses.
  const std::size_t slivers = is_too_quick ? 0 : 2 * request.edits.all_parts().size();
  if (counts.stretched > 0) {
    if (advice.empty() && is_too_quick) advice = "; with {fps 50}, frames are dropped to go faster";
    add("slowed_frames",
        request.say(count_of(counts.stretched, "frame") +
                    " got 20 ms, the shortest that browsers play" + fall + advice));
  } else if (counts.too_short > slivers) {
    add("dropped_frames",
        request.say("dropped " + count_of(counts.too_short, "frame") +
                    " to keep the duration: browsers show each frame for 20 ms at least" + fall +
                    advice));
  }
}

void Notes::of_result(const WrittenGif& written, const Request& request, const EncodePlan& plan,
                      const InputTraits& input) {
  const EncodeReport& file = written.file;
  of_short_frames(written.counts, request, input);
  if (written.counts.unsplit > 0) {
    add("dropped_frames", "to stay within " + count_of(plan.timing.frame_cap, "frame") + ", " +
                              count_of(written.counts.unsplit, "change") +
                              " of the overlays got no frame of their own");
  }
  // Whoever asks for a rate knows that frames go, unless another option lowers it further.
  const bool is_as_asked = request.fps == plan.timing.fps && file.frames > 1;
  if (written.counts.off_beat > 0 && plan.timing.fps != 0 && !is_as_asked &&
      !gave_up_frames(written, request, plan.timing)) {
    const bool is_default = !request.fps && plan.timing.frame_cap == 0;
    add("lowered_rate",
        request.say("lowered the rate " + rates(input.fps, plan.timing.fps) +
                    (is_default ? "; {fps 50} keeps as many frames as browsers play" : "")));
  }
  if (written.inexact_frames > 0) {
    add("inexact_frames", count_of(written.inexact_frames, "frame") +
                              " needed more colors than GIF has, and got quality 100");
  }
  if (input.soft_alpha_share >= kMuchSoftAlpha && !request.transparency.settles_soft_alpha()) {
    add("soft_alpha",
        fixed(100 * input.soft_alpha_share, 0) +
            request.say(
                "% of the picture is partly transparent, which GIF cannot show; {alpha-threshold "
                "192} "
                "drops shadows on any page, and {matte} keeps them for a page of one color"));
  }
  if (plan.budget.max_bytes != 0) return of_budget(written, request, plan, input);
  if (file.bytes > kGreatBytes) {
    add("large", byte_count(file.bytes) + " is more than most sites take; try " +
                     request.say(offered(std::array{advice_for_large(file.width)})));
  }
}

void Notes::of_budget(const WrittenGif& written, const Request& request, const EncodePlan& plan,
                      const InputTraits& input) {
  const EncodeReport& file = written.file;
  const double asked_fps = held_to(input.fps, request.fps.value_or(0));
  const double fps = held_to(held_to(input.fps, plan.timing.fps), written.lowered_fps);
  const double quality = file.quality.value_or(100);
  std::vector<std::string> given_up;
  if (file.width < input.full_size.width) {
    given_up.push_back("the width from " + std::to_string(input.full_size.width) + " to " +
                       std::to_string(file.width));
  }
  if (gave_up_frames(written, request, plan.timing) && fps < kSameRateShare * asked_fps)
    given_up.push_back("the rate " + rates(asked_fps, fps));
  if (!given_up.empty() && quality < plan.coding.quality.value_or(kDefaultQuality) - 1)
    given_up.push_back("the quality to " + fixed(quality, 0));
  if (!given_up.empty()) add("gave_up", "to fit, it lowered " + in_words(given_up, " and "));

  // Whoever asks for a poor quality needs no advice.
  if (quality < kPoorQuality && plan.coding.quality.value_or(100) > kPoorQuality) {
    add("poor_quality",
        "quality " + fixed(quality, 0) + " is poor; try " +
            request.say(offered(advice_for_bytes(request, plan.budget, input, file.width, fps))));
  }
}

void Notes::of_refusal(const Request& request, const EncodePlan& plan, const InputTraits& input) {
  const Budget& budget = plan.budget;
  const std::uint32_t width = budget.min_width != 0
                                  ? std::min(budget.min_width, input.full_size.width)
                                  : input.full_size.width;
  const double fps = held_to(held_to(input.fps, plan.timing.fps), budget.min_fps);
  add("over_budget",
      "try " + request.say(offered(advice_for_bytes(request, budget, input, width, fps))));
}

}  // namespace gifwright
