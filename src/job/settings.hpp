#pragma once

#include "clip/selection.hpp"
#include "rewrite/settings.hpp"

namespace gifwright {

/// Whose habits a job has where its input is a GIF. Any other input is encoded.
enum class Mode : std::uint8_t {
  automatic,  ///< As `optimize`.
  encode,     ///< The pictures are encoded anew, and extensions are dropped.
  optimize,   ///< The smallest file that is found. `speed` drops frames where it has to.
  edit,       ///< As little is changed as can be. `speed` never drops a frame.
};

/// What the option table fills in. A run works on a copy, and completes that for its input.
struct JobSettings : RewriteSettings {
  using RewriteSettings::RewriteSettings;

  Mode mode = Mode::automatic;
  const PresetInfo* preset = nullptr;
  Choice choice;
  std::optional<double> start_ms;
  std::optional<double> end_ms;
  bool reverse = false;
  bool bounce = false;
  double max_idle_ms = 0;
  std::optional<Rect> cell;
  bool crops_borders = false;
  bool strict = false;
  bool raw_frames = false;

  // What is not asked for follows from the input, or from other options.
  std::optional<double> asked_fps;
  std::optional<std::uint32_t> asked_plays;
  std::optional<std::uint8_t> asked_alpha_threshold;
  std::vector<Color> asked_palette;
  std::vector<Color> asked_keep_colors;
};

}  // namespace gifwright
