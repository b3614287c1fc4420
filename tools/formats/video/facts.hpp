#pragma once

#include <gifwright/image.hpp>

#include <map>
#include <string>
#include <string_view>

#include "formats/metadata/to_srgb.hpp"

namespace gifwright::tools {

/// What a browser makes of a video's first picture stream.
struct VideoFacts {
  std::string container;  ///< ffmpeg's name for the demuxer.
  std::string decoder;    ///< Empty for ffmpeg's choice.
  std::string matrix;     ///< From YCbCr to RGB, as the scale filter names it.
  CodePoints colors;
  bool is_opaque = false;       ///< For certain.
  Rect size;                    ///< Upright, and in square pixels. Empty if it is not known.
  double start_ms = 0;          ///< The time stamp at which playing begins.
  double duration_ms = 0;       ///< This and the rates are 0 if they are not known.
  bool states_its_end = false;  ///< The duration is no guess, so the last frame stays until then.
  double mean_fps = 0;
  double fps = 0;               ///< Of the grid that the frames lie on, where some are missing.
  bool knows_fps_mode = false;  ///< ffmpeg has renamed its option -vsync.
};

/// The answers of ffprobe, in its format "flat".
class ProbeAnswers {
 public:
  /// What to ask for with -show_entries.
  static const char* const kEntries;

  void take(std::string_view line);
  [[nodiscard]] bool has_picture() const { return !text("stream.index").empty(); }
  [[nodiscard]] VideoFacts facts() const;

 private:
  [[nodiscard]] std::string text(const std::string& key) const;
  [[nodiscard]] double number(const std::string& key) const;
  [[nodiscard]] Rect square_pixel_size() const;
  void find_colors(VideoFacts& facts) const;
  void find_times(VideoFacts& facts) const;

  std::map<std::string, std::string> values_;
};

/// A number, or a ratio such as "30000/1001" or "4:3". Nothing for "N/A" and "0/0".
std::optional<double> parse_ffmpeg_number(std::string_view text);

}  // namespace gifwright::tools
