#pragma once

#include <string>

#include "formats/metadata/code_points.hpp"
#include "formats/metadata/orientation.hpp"
#include "formats/video/times.hpp"
#include "formats/video/ycbcr.hpp"

namespace gifwright::tools {

/// What a browser makes of a video's first picture stream.
struct VideoFacts {
  explicit VideoFacts(const ProbeAnswers& answers);

  std::string container;     ///< ffmpeg's name for the demuxer.
  std::string decoder;       ///< Empty for ffmpeg's choice.
  std::string pixel_format;  ///< ffmpeg's name for it.
  ColorMatrix matrix = ColorMatrix::bt601;
  bool states_usual_matrix = false;  ///< One that every ffmpeg converts by itself.
  bool is_full_range = false;
  CodePoints colors;  ///< Of the RGB that the matrix gives.
  Orientation orientation;
  Rect stored_size;  ///< Upright.
  Rect size;         ///< Upright, and in square pixels. Empty if it is not known.
  bool may_be_interlaced = false;
  bool is_opaque = false;       ///< For certain.
  bool is_lossless;             ///< Its codec, as far as ffprobe tells.
  bool knows_fps_mode = false;  ///< ffmpeg has renamed its option -vsync.
  VideoTimes times;
};

}  // namespace gifwright::tools
