// The parts of a job's plan that say how pictures become a GIF.
#pragma once

#include "clip/timeline.hpp"
#include "color/color_set.hpp"
#include "frame/assembler.hpp"

namespace gifwright {

inline constexpr double kDefaultQuality = 90;

/// How frames are coded. EncoderOptions describes the fields that it has too.
struct Coding {
  std::optional<double> quality{};
  Effort effort = Effort::normal;
  std::uint32_t max_colors = 0;
  std::vector<Color> palette{};
  std::vector<Color> keep_colors{};
  /// This becomes the global table, if the first frame is exact and has only these colors.
  std::vector<Color> color_order{};
  Dither dither = Dither::automatic;
  bool interlace = false;
  bool full_frames = false;
  bool keep_duplicates = false;
  bool careful = false;  ///< Write only what old and embedded readers handle.
  /// The pictures come from a lossy codec, so an exact frame is taken only if it is smaller.
  bool is_video = false;

  /// The only colors that may be written. It is empty if any may.
  [[nodiscard]] std::vector<Color> fixed_colors() const {
    ColorSet colors(palette);
    for (const Color color : palette.empty() ? palette : keep_colors)
      colors.insert(to_pixel(color));
    return colors.colors();
  }
};

/// A size to fit, and what may be given up for it beside quality.
struct Budget {
  std::uint64_t max_bytes = 0;  ///< 0 is no bound.
  std::uint32_t min_width = 0;  ///< 0 keeps the width.
  double min_fps = 0;           ///< 0 keeps the rate.
};

/// A back end holds all of this, and hands each stage its own part.
struct EncodePlan {
  Timing timing{};
  PicturePlan pictures{};
  Coding coding{};
  FileSettings file{};
  Budget budget{};

  [[nodiscard]] Merging merging() const {
    return coding.keep_duplicates ? Merging::none : Merging::equal_pictures;
  }
};

/// What a back end has written.
struct WrittenGif {
  EncodeReport file{};
  ClockCounts counts{};
  double lowered_fps = 0;  ///< The rate that a budget has chosen, or 0.
  bool kept_input = false;
  std::uint32_t inexact_frames = 0;  ///< Those that were to be exact, and had too many colors.
};

}  // namespace gifwright
