#pragma once

#include "formats/notices.hpp"
#include "formats/png/profile.hpp"

namespace gifwright::tools {

/// Finds each picture's conversion to sRGB. Making one takes longer than decoding a small picture,
/// and the frames of an animation share theirs, so the last one is kept.
class Profiles {
 public:
  /// With `ignore`, all samples are taken as sRGB.
  Profiles(bool ignore, Notices& notices) : ignore_(ignore), notices_(notices) {}

  ToSrgb::Shared for_png(const ColorChunks& chunks, const std::string& name);
  /// `icc` may be empty. One that is broken, or not for samples of this model, gets a warning.
  ToSrgb::Shared for_icc(const ByteVector& icc, ColorModel model, const std::string& name);
  [[nodiscard]] ToSrgb::Shared for_video(const CodePoints& points) const;

 private:
  bool ignore_;
  Notices& notices_;
  ColorChunks chunks_;
  ToSrgb::Shared from_chunks_;
  ByteVector icc_;
  std::optional<ToSrgb::Shared> from_icc_;
};

}  // namespace gifwright::tools
