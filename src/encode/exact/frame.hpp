// Storing a frame without loss: the optimizer's work, and the Encoder's wherever colors fit.
#pragma once

#include <optional>

#include "color/color_set.hpp"
#include "encode/assembler.hpp"
#include "encode/exact/parse.hpp"
#include "encode/exact/tables.hpp"

namespace gifwright {

/// A rectangle of a picture whose change from the canvas fits one color table.
struct ExactFrame {
  Picture marked;   ///< By mark_unchanged().
  ColorSet colors;  ///< Of the pixels that changed.

  /// Nothing if the change has too many colors. No pixel in `rect` may turn transparent.
  static std::optional<ExactFrame> make(const Picture& canvas, const Picture& picture,
                                        const Rect& rect);
};

/// Compresses exact frames, on several threads at once.
class ExactCoder {
 public:
  ExactCoder(bool interlace, ThreadPool& pool) : interlace_(interlace), pool_(pool) {}

  /// `declare_transparency` names a transparent index even if no pixel has it: some decoders take
  /// a file without one to be opaque, and then dispose to the background color.
  CodedImage compress(const ExactFrame& frame, const GlobalTable& global, const Search& search,
                      bool declare_transparency);

 private:
  struct Symbols;

  CodedImage compress_with(const Symbols& symbols, Mapping mapping, const Search& search);
  std::optional<Mapping> choose_table(const Symbols& symbols, std::size_t required,
                                      Transparency transparency, const GlobalTable& global);

  bool interlace_;
  ThreadPool& pool_;
  Spares<StretchParser> parsers_;
};

}  // namespace gifwright
