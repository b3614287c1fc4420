#pragma once

#include <gifwright/export.h>
#include <gifwright/encoder.hpp>
#include <gifwright/io.hpp>
#include <gifwright/oddity.hpp>
#include <gifwright/selection.hpp>
#include <gifwright/status.hpp>

#include <optional>

namespace gifwright {

struct OptimizeOptions {
  /// `effort`, `threads`, `limits` and `progress` always apply, and `plays` never does. `crop`,
  /// `rotation`, `flip`, `background` and `end_pause_ms` are exact, as in edit(). With a `quality`
  /// below 100, or a `max_bytes` that the exact result misses, the pictures are encoded anew, and
  /// that is taken if it is smaller. `dither`, `keep_colors`, `filter`, `fit` and `min_width` only
  /// steer such an encoding. Any other field that is set always leads to one. Without `quality` and
  /// `max_bytes`, a smaller picture is held to the input's number of bytes.
  EncoderOptions encoder{};
  bool strip = false;  ///< Drop comments, XMP, ICC and every other extension but the loop block.
  Selection selection{};
  std::array<std::uint64_t, 3> reserved{};
};

struct OptimizeReport {
  std::uint64_t input_bytes = 0;
  std::uint64_t output_bytes = 0;
  bool kept_input = false;          ///< Nothing was gained, so the output is the input's bytes.
  std::optional<Finding> damage{};  ///< The input lacks pixels. The output shows what it showed.
  /// Bytes after the input's trailer, or after a stray byte, that are more than padding and that
  /// the output lacks. Browsers ignore them, but other readers may find frames there.
  std::uint64_t dropped_bytes = 0;
  /// Of the output.
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint32_t frames = 0;
  std::uint32_t inexact_frames = 0;  ///< As in EditReport.
  std::uint64_t duration_ms = 0;
  double quality = 0;  ///< As in EncodeReport, or else 0.
  std::array<std::uint64_t, 3> reserved{};
};

/// Writes a GIF that shows the same pictures for the same times, plays as often, and is no larger.
/// Only options that ask for other geometry, colors or timing can make it grow.
/// Needs Sink::restart. Without a selection, its memory does not grow with the animation's length.
GW_API Status optimize(const Source& gif, const Sink& sink, const OptimizeOptions& options = {},
                       OptimizeReport* report = nullptr) noexcept;

}  // namespace gifwright
