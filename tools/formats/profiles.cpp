#include "formats/profiles.hpp"

namespace gifwright::tools {

ToSrgb::Shared Profiles::for_png(const ColorChunks& chunks, const std::string& name) {
  if (!ignore_ && chunks != chunks_) {
    from_chunks_ = png_to_srgb(chunks, name, std::bind_front(&Notices::warn, &notices_));
    chunks_ = chunks;
  }
  return from_chunks_;
}

std::optional<ToSrgb::Shared> Profiles::read_icc(const ByteVector& icc, ColorModel model,
                                                 const std::string& name) {
  if (ignore_ || icc.empty()) return std::nullopt;
  if (icc != icc_) {
    from_icc_ = ToSrgb::from_profile(icc);
    icc_ = icc;
  }
  const std::optional meant_for = model_of_profile(icc);
  const bool fits =
      meant_for == model || (meant_for == ColorModel::rgb && model == ColorModel::gray);
  if (from_icc_ && fits) return from_icc_;
  notices_.warn(name + ": the color profile is " +
                (from_icc_ ? "for another kind of picture" : "broken") + ", and is ignored");
  return std::nullopt;
}

ToSrgb::Shared Profiles::for_icc(const ByteVector& icc, ColorModel model, const std::string& name) {
  return read_icc(icc, model, name).value_or(nullptr);
}

bool Profiles::can_carry(const ByteVector& icc, const std::string& name) {
  return read_icc(icc, ColorModel::rgb, name).has_value();
}

bool Profiles::tell_of_dropping(const ByteVector& icc, const std::string& name,
                                const std::string& why) {
  if (!for_icc(icc, ColorModel::rgb, name)) return false;
  notices_.warn(name + ": its color profile is dropped, so the colors may look different: " + why);
  return true;
}

ToSrgb::Shared Profiles::for_video(const CodePoints& points) const {
  return ignore_ ? nullptr : ToSrgb::from_code_points(points).value_or(nullptr);
}

}  // namespace gifwright::tools
