// Storing a frame without loss. The optimizer does that always, and the encoder wherever the colors
// fit.
#pragma once

#include <optional>

#include "color/color_set.hpp"
#include "exact/mapping.hpp"
#include "exact/parse.hpp"
#include "frame/difference.hpp"

namespace gifwright {

/// Compresses exact frames, on several threads at once.
class ExactCoder {
 public:
  ExactCoder(const ImageStyle& style, ThreadPool& pool) : style_(style), pool_(pool) {}

  /// The work of compressing a frame, to be done at any time while this and `global` live.
  /// `declare_transparency` names a transparent index even if no pixel has it. A `rival` is
  /// another image of the same effect, and is the result if nothing smaller is found.
  std::function<CodedImage()> job(ExactChange change, const GlobalTable& global,
                                  const ParseWidth& width, bool declare_transparency,
                                  std::optional<CodedImage> rival = {});

  /// Compresses a frame at once. It gives up early on one that would take more than `most_bytes`.
  std::optional<CodedImage> compress(const ExactChange& change, const GlobalTable& global,
                                     const ParseWidth& width, bool declare_transparency,
                                     std::optional<std::size_t> most_bytes);

 private:
  struct Symbols;

  std::optional<CodedImage> compress_with(const Symbols& symbols, Mapping mapping,
                                          const ParseWidth& width,
                                          std::optional<std::size_t> most_bytes = {});
  std::optional<Mapping> choose_table(const Symbols& symbols, std::size_t required,
                                      Transparency transparency, const GlobalTable& global);

  ImageStyle style_;
  ThreadPool& pool_;
  Spares<SegmentParser> parsers_;
};

}  // namespace gifwright
