#pragma once

#include <gifwright/export.h>
#include <gifwright/encoder.hpp>
#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/oddity.hpp>
#include <gifwright/selection.hpp>
#include <gifwright/status.hpp>

#include <optional>
#include <span>
#include <string_view>

namespace gifwright {

/// Edits for which the pictures are decoded and compressed anew. They apply in this order. They are
/// exact, except in a frame that needs more colors than a table holds, which gets quality 100.
struct PictureEdits {
  Selection selection{};
  std::optional<Rect> crop{};
  Rotation rotation = Rotation::none;
  Flip flip = Flip::none;
  std::optional<Color> background{};  ///< Put the pictures on it, so that nothing is transparent.
  /// For join(): how a GIF of another size meets the first one's canvas. Without it, that fails.
  std::optional<Fit> fit{};

  Effort effort = Effort::normal;
  unsigned threads = 1;  ///< The bytes written are the same for any number.
  Progress progress{};
  Reserved reserved{};
};

struct EditOptions {
  std::optional<std::uint32_t> plays{};  ///< 0 is forever. At most 65,536.
  /// New delays, one per frame of the result. The last one repeats.
  std::span<const double> delays_ms{};
  double speed = 1;    ///< 2 plays twice as fast.
  bool strip = false;  ///< Drop comments, XMP, ICC and every other extension but the loop block.
  /// Added after any stripping.
  std::span<const std::string_view> comments{};
  Limits limits{};
  const PictureEdits* pictures = nullptr;
  std::uint32_t end_pause_ms = 0;  ///< The last frame is shown this much longer.
  std::array<std::uint64_t, 6> reserved{};
};

struct EditReport {
  /// Frames that were to last less than 20 ms, which browsers would slow to 100 ms, and got 20 ms.
  std::uint32_t slowed_frames = 0;
  std::optional<Finding> damage{};   ///< The input lacks pixels, and so does the output.
  std::uint64_t dropped_bytes = 0;   ///< As in OptimizeReport.
  std::uint32_t inexact_frames = 0;  ///< Those that needed more colors than a table holds.
  std::array<std::uint64_t, 6> reserved{};
};

/// Changes timing and metadata. Unless `pictures` asks for a change, every image's data is copied
/// untouched, and no frame is dropped.
GW_API Status edit(const Source& gif, const Sink& sink, const EditOptions& options,
                   EditReport* report = nullptr) noexcept;

/// Writes the GIFs one after another, with their extensions, to play as often as the first does.
/// `pictures` applies to each of them, and the other options to the whole. A failure's message
/// names the GIF that has caused it, counted from 1.
GW_API Status join(std::span<const Source> gifs, const Sink& sink, const EditOptions& options = {},
                   EditReport* report = nullptr) noexcept;

}  // namespace gifwright
