#pragma once

#include "exact/parse.hpp"
#include "frame/global_table.hpp"
#include "frame/reconstruction.hpp"
#include "lossy/band_cutter.hpp"
#include "lossy/demand.hpp"
#include "lossy/search.hpp"

namespace gifwright {

/// What a planner asks of a lossy frame.
struct LossyRequest {
  Rect area;      ///< Where the canvas may need drawing.
  Rect required;  ///< The part of that which the image must cover in any case.
  const GlobalTable* global = nullptr;  ///< Empty while the file has none.
  bool only_global = false;             ///< Use no other colors.
  bool needs_transparent_index = false;
};

/// A way to write a frame. Nothing has happened until a planner commits it.
struct LossyCandidate {
  CodedImage image;
  Drawing drawing;
};

/// Crops a frame to what the canvas serves badly, finds it colors, and has it searched.
///
/// A frame takes three steps. The first does not read the canvas, and the last does not read the
/// picture, so one frame's aim() may run beside the code() of the frame before.
class LossyCoder {
 public:
  LossyCoder(Effort effort, const ImageStyle& style, ThreadPool& pool)
      : effort_(effort), style_(style), pool_(pool) {}

  /// Sets goals for the spans that are stale enough.
  void aim(const Scene& scene, const LossyRequest& request, const Staleness& staleness,
           const Tuning& tuning);
  /// Finds what the canvas lacks of those goals. Returns the image's rectangle.
  Rect survey(Reconstruction& reconstruction, const Tuning& tuning);
  /// `tuning` is that of the survey.
  LossyCandidate code(const Picture& canvas, const Tuning& tuning);

 private:
  struct AimedFrame {
    /// Without room for a transparent index, no span can be skipped.
    [[nodiscard]] bool can_skip() const {
      return !request.only_global || request.global->colors.size() < request.global->size();
    }

    LossyRequest request;
    bool is_still = false;
    ColorSet pinned;
    Goals goals;
  };

  struct Colors {
    std::vector<Color> table;
    std::size_t fixed;  ///< So many at the front must stay as they are.
    bool is_global;
    bool has_transparent;  ///< Its index follows the table.
    double error;          ///< PaletteFit::error, for the demand's samples.
    float crowding;        ///< As in TableStrain.
  };

  [[nodiscard]] Colors global_colors(std::span<const Sample> samples, bool transparent) const;
  Colors choose_colors(std::span<const Sample> samples, const Tuning& tuning);
  [[nodiscard]] lzw::WhenFull when_full() const;
  lzw::Codes search(const SearchJob& job, Colors& colors, Drawing& drawing);
  lzw::Codes parse_again(const Drawing& drawing, unsigned min_code_size);

  Effort effort_;
  ImageStyle style_;
  ThreadPool& pool_;
  AimedFrame next_;   // Between aim() and survey().
  AimedFrame frame_;  // From then on.
  Demand demand_;
  // What the last frame tells about the material.
  BandCutter cutter_;
  unsigned dropped_bits_ = 0;
  TableStrain strain_;
  Spares<JointSearch> searches_;
  Spares<SegmentParser> parsers_;
};

}  // namespace gifwright
