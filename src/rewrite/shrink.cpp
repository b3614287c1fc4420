// Smooth resizing turns a few flat colors into many blends, which LZW has no use for. Storing those
// exactly, as an Encoder would by default, can triple a file. So it is coded with loss.

#include "rewrite/shrink.hpp"

#include "base/failure.hpp"
#include "transform/layout.hpp"

namespace gifwright {
namespace {

constexpr double kShrinkingQuality = 85;

std::optional<EncodeReport> if_it_fits(const EncodingAttempt& attempt,
                                       const EncoderOptions& options) {
  try {
    return attempt(options);
  } catch (const Failure& failure) {
    if (failure.status.code() != ErrorCode::over_budget) throw;
    return std::nullopt;
  }
}

}  // namespace

bool must_not_grow(const EncoderOptions& options, const Info& input) {
  if (options.quality || options.max_bytes != 0 || options.full_frames || options.interlace ||
      input.width == 0 || input.height == 0) {
    return false;
  }
  const Layout layout(input.width, input.height, options);
  return layout.placed.area() < layout.trimmed.area();
}

EncodeReport shrink_within(std::uint64_t input_bytes, const EncoderOptions& options,
                           const EncodingAttempt& attempt) {
  EncoderOptions held = options;
  held.max_bytes = input_bytes;
  held.min_width = 0;
  if (options.filter != Filter::nearest) {
    held.quality = kShrinkingQuality;
    if (const std::optional<EncodeReport> report = if_it_fits(attempt, held)) return *report;
  }
  // Picking pixels makes no new colors and keeps the runs, so it needs no loss.
  if (options.filter != Filter::smooth) {
    held.filter = Filter::nearest;
    held.quality = 100;
    if (const std::optional<EncodeReport> report = if_it_fits(attempt, held)) return *report;
  }
  // The input is little more than its blocks, which no quality makes smaller.
  held.quality.reset();
  held.max_bytes = 0;
  return attempt(held);
}

}  // namespace gifwright
