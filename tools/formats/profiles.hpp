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

  /// Whether a GIF's profile, which may be empty, is fit to go into another file. If it is broken,
  /// a warning says so.
  bool can_carry(const ByteVector& icc, const std::string& name);
  /// Warns that the result lacks a GIF's profile, and `why`, unless that means sRGB anyway. Returns
  /// whether it did.
  bool tell_of_dropping(const ByteVector& icc, const std::string& name, const std::string& why);

 private:
  /// Nothing if the profile is not used.
  std::optional<ToSrgb::Shared> read_icc(const ByteVector& icc, ColorModel model,
                                         const std::string& name);

  bool ignore_;
  Notices& notices_;
  ColorChunks chunks_;
  ToSrgb::Shared from_chunks_;
  ByteVector icc_;
  std::optional<ToSrgb::Shared> from_icc_;
};

}  // namespace gifwright::tools
