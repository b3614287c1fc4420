#pragma once

#include "exact/parse.hpp"
#include "frame/global_table.hpp"
#include "frame/reconstruction.hpp"
#include "lossy/demand.hpp"
#include "lossy/search.hpp"

namespace gifwright {

/// What coding one frame tells about the material, for the next one to start from.
struct Experience {
  double codes_per_run = 0.25;  ///< Per Demand::runs. A typical figure stands here at first.
  float table_error = 0;        ///< The weighted error that the color table left in a pixel.
};

/// One frame for the lossy coder.
struct LossyFrame {
  const Scene& scene;
  const Picture& canvas;
  const Tuning& tuning;
  Experience experience;
  Rect area;                  ///< Where the canvas may need drawing.
  Rect required;              ///< What the image must cover in any case.
  const GlobalTable& global;  ///< Empty while the file has none.
  bool only_global;           ///< Use no other colors.
  bool needs_transparent_index;
};

/// A way to write a frame. Nothing has happened until a planner commits it.
struct LossyCandidate {
  CodedImage image;
  Drawing drawing;
  Experience experience;
};

/// Crops a frame to what the canvas serves badly, finds it colors, and has it searched.
/// It keeps nothing from one frame to the next but memory to work in.
class LossyCoder {
 public:
  LossyCoder(Effort effort, bool interlace, ThreadPool& pool)
      : effort_(effort), interlace_(interlace), pool_(pool) {}

  LossyCandidate propose(const LossyFrame& frame);

 private:
  struct Colors {
    std::vector<Color> table;
    std::size_t fixed;  ///< So many at the front must stay as they are.
    bool is_global;
    bool has_transparent;  ///< Its index follows the table.
    double error;          ///< PaletteFit::error, for the demand's samples.
  };

  Colors choose_colors(const LossyFrame& frame, const ColorSet& pinned, const Demand& demand);
  lzw::Codes search(const SearchJob& job, std::size_t band_count, Colors& colors, Drawing& drawing);
  lzw::Codes parse_again(const Drawing& drawing, unsigned min_code_size);

  Effort effort_;
  bool interlace_;
  ThreadPool& pool_;
  Goals goals_;
  Spares<JointSearch> searches_;
  Spares<SegmentParser> parsers_;
};

}  // namespace gifwright
