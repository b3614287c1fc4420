#pragma once

#include <gifwright/io.hpp>

#include <array>

#include "formats/pixels.hpp"
#include "formats/video/ycbcr_kernels.hpp"

namespace gifwright::tools {

enum class ColorMatrix : std::uint8_t { bt601, bt709, smpte240m, bt2020, ycgco };

/// Makes RGBA of the usual video: three planes of bytes one after another, of which the two of
/// chroma have half the width and height, and perhaps a fourth of alpha. ffmpeg's exact conversion
/// takes several times as long as its decoding, cannot pass over what has not changed, and leaves 4
/// bytes a pixel for the pipe.
class Ycbcr420 {
 public:
  /// The widest part that convert() takes.
  static constexpr std::uint32_t kMaxWidth = 128;

  /// The sides are even, here and in the parts below, which also start at even places.
  Ycbcr420(const Rect& size, ColorMatrix matrix, bool is_full_range);

  /// Whether two frames differ in a sample that this part depends on.
  [[nodiscard]] bool differs(Bytes frame, Bytes other, const Rect& part) const;
  void convert(Bytes frame, const Rect& part, Picture& picture) const;

 private:
  using ChromaRow = std::array<std::int16_t, kMaxWidth / 2 + 2 * YcbcrRow::kReach>;

  void mix_chroma(Bytes plane, const Rect& part, std::uint32_t y, ChromaRow& row) const;
  [[nodiscard]] Bytes chroma_plane(Bytes frame, unsigned index) const;
  /// Empty if the frame has none.
  [[nodiscard]] Bytes alpha_plane(Bytes frame) const { return frame.subspan(size_.area() / 2 * 3); }

  const YcbcrKernels& kernels_ = ycbcr_kernels();
  Rect size_;
  Rect chroma_size_;
  YcbcrWeights weights_{};
};

}  // namespace gifwright::tools
