#pragma once

#include <gifwright/reader.hpp>

#include "format/input.hpp"
#include "frame/coded_image.hpp"

namespace gifwright {

/// The images of a GIF as they are stored, for an optimizer to fall back on frame by frame.
class Originals {
 public:
  /// `gif` must outlive it.
  Originals(const Source& gif, const Limits& limits) : cursor_(gif), reader_({.limits = limits}) {}

  /// The next image, with a color table of its own, until the next call. It is null if the image
  /// is drawn over anything but the picture before, or if a copy would carry an oddity along.
  /// `findings` are those of a decoder that has got as far.
  const CodedImage* next(std::span<const Finding> findings);

 private:
  SourceCursor cursor_;
  Reader reader_;
  std::span<const Color> global_table_;
  std::uint32_t count_ = 0;
  Disposal last_disposal_ = Disposal::keep;
  CodedImage image_;
};

}  // namespace gifwright
