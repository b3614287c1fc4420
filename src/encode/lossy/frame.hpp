#pragma once

#include <optional>

#include "color/histogram.hpp"
#include "encode/assembler.hpp"
#include "encode/exact/parse.hpp"
#include "encode/exact/tables.hpp"
#include "encode/lossy/search.hpp"

namespace gifwright {

/// One frame for the lossy coder to draw.
struct LossyFrame {
  const Scene& scene;
  Rect area;      ///< Where the canvas may need drawing.
  Rect required;  ///< What the image must cover in any case.
  /// Null for the first frame, whose colors become the global table.
  const GlobalTable* global;
  bool only_global;  ///< Use no other colors.
  bool wants_transparency;
};

/// Crops a frame to what the canvas serves badly, finds it colors, and has it searched.
class LossyCoder {
 public:
  LossyCoder(const EncoderOptions& options, ThreadPool& pool)
      : tuning_(options), effort_(options.effort), interlace_(options.interlace), pool_(pool) {}

  /// Returns the image, and draws it on the canvas.
  CodedImage compress(const LossyFrame& frame, Picture& canvas);

 private:
  /// What the pixels that need drawing ask for.
  struct Needs {
    Rect rect;
    std::vector<Sample> samples;
    std::uint64_t runs = 1;  ///< Of equal pixels, among those that want a color.
    bool has_holes = false;
    bool can_keep = false;
  };

  struct Colors {
    std::vector<Color> table;
    std::size_t fixed;  ///< So many at the front must stay as they are.
    bool is_global;
    bool has_transparent;  ///< Its index follows the table.
  };

  [[nodiscard]] Needs survey(const LossyFrame& frame, const Picture& canvas) const;
  Colors choose_colors(const LossyFrame& frame, const Needs& needs);
  [[nodiscard]] std::size_t count_bands(const Needs& needs, bool is_still) const;
  lzw::Codes search(const SearchJob& job, const Rect& rect, std::size_t band_count, Colors& colors);
  lzw::Codes parse_again(const CodedImage& image);
  void draw(Picture& canvas, const Rect& rect, const Colors& colors) const;

  Tuning tuning_;
  Effort effort_;
  bool interlace_;
  ThreadPool& pool_;
  Goals goals_;
  Buffer<std::uint8_t> indices_;
  Spares<JointSearch> searches_;
  Spares<StretchParser> parsers_;
  double codes_per_run_ = 0.25;  // In the last search, or a typical figure before the first.
  float table_error_ = 0;        // What the last frame's colors left of a pixel's weighted error.
};

}  // namespace gifwright
