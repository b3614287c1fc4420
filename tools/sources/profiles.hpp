#pragma once

#include "png/profile.hpp"
#include "sources/notices.hpp"

namespace gifwright::tools {

/// Finds each picture's conversion to sRGB. Making one takes longer than decoding a small picture,
/// and the frames of an animation share theirs, so the last one is kept.
class Profiles {
 public:
  /// With `ignore`, all samples are taken as sRGB.
  Profiles(bool ignore, Notices& notices) : ignore_(ignore), notices_(notices) {}

  ToSrgb::Shared for_png(const ColorChunks& chunks, const std::string& name);

 private:
  bool ignore_;
  Notices& notices_;
  ColorChunks chunks_;
  ToSrgb::Shared from_chunks_;
};

}  // namespace gifwright::tools
