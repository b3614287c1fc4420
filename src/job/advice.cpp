#include "job/advice.hpp"

#include <cmath>

#include "base/text.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

/// Fewer frames than this a second no longer look like motion.
constexpr double kLeastSmoothFps = 8;
constexpr std::uint32_t kLeastUsefulWidth = 64;
constexpr double kLeastCutMs = 2000;

/// The budget only goes as far down as looks best, so it may as well have room.
Advice::Option least_width(std::uint32_t width) {
  return {"min-width", std::to_string(std::max(width / 4, 1U))};
}

/// --start and --end do not go together with --parts.
Advice shorter_part(const Request& request) {
  if (request.edits.parts.empty()) return {{{"start"}, {"end"}}, "for a shorter part"};
  return {{{"parts"}}, "that are shorter"};
}

}  // namespace

std::string offered(std::span<const Advice> advice) {
  std::vector<std::string> offers;
  for (const auto& [options, purpose] : advice) {
    std::vector<std::string> named;
    named.reserve(options.size());
    for (const auto& [name, value] : options)
      named.push_back("{" + (name + (value.empty() ? value : " " + value)) + "}");
    offers.push_back(in_words(named, " and ") + (purpose.empty() ? "" : " ") + purpose);
  }
  return in_words(offers, ", or ");
}

std::vector<Advice> advice_for_bytes(const Request& request, const Budget& budget,
                                     const InputTraits& input, std::uint32_t width, double fps) {
  std::vector<Advice> advice;
  if (input.extension_bytes > budget.max_bytes / 10 && !request.strip && request.comments.empty()) {
    advice.push_back(
        {{{"strip"}}, "to drop " + byte_count(input.extension_bytes) + " of metadata"});
    if (input.extension_bytes >= budget.max_bytes) return advice;
  }
  const bool has_fixed_size = request.preset && request.preset->is_square;
  if (!has_fixed_size && width >= kLeastUsefulWidth &&
      (budget.min_width == 0 || width <= budget.min_width)) {
    advice.push_back({{least_width(width)}, "to allow a smaller picture"});
  }
  if (fps >= 2 * kLeastSmoothFps && (budget.min_fps == 0 || fps < 2 * budget.min_fps)) {
    advice.push_back({{{"min-fps", fixed(kLeastSmoothFps, 0)}}, "to allow fewer frames"});
  }
  if (input.fps > 0 && input.duration_ms >= kLeastCutMs) advice.push_back(shorter_part(request));
  if (!request.preset || advice.empty()) advice.push_back({{{"max-size"}}, "with more bytes"});
  return advice;
}

Advice advice_for_large(std::uint32_t width) {
  return {{{"max-size", "8M"}, least_width(width)}, "for the best GIF that fits 8 MB"};
}

std::vector<Advice> advice_for_duration(const Request& request, const InputFacts& facts,
                                        const Timing& timing, double most_ms) {
  // No speed shortens the pause at the end.
  const double room_ms = most_ms - timing.end_pause_ms;
  if (room_ms < most_ms / 10) return {{{{"end-pause"}}, "with a shorter pause"}};
  std::vector<Advice> advice{shorter_part(request)};
  // Nor does it shorten the waits that are cut to a time in the result.
  if (request.edits.max_idle_ms != 0) return advice;
  // The length that a video states may be a little short.
  const SequenceFacts length = facts.best_length();
  const double speed = length.duration_ms * (length.is_exact ? 1 : 1.02) / room_ms;
  Advice faster{{{"speed", rounded(std::ceil(10 * speed) / 10, 1)}}, "to play it faster"};
  // Without a rate, editing would give each frame its 20 ms at any speed.
  const double shortest_ms = facts.count ? facts.count->shortest_ms : kMinDelayMs;
  if (request.mode == Mode::edit && timing.fps == 0 && shortest_ms / std::ceil(speed) < kMinDelayMs)
    faster.options.push_back({"fps", "50"});
  advice.push_back(std::move(faster));
  return advice;
}

}  // namespace gifwright
