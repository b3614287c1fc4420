#include "formats/webp/frame_choice.hpp"

#include "formats/webp/chunks.hpp"
#include "formats/webp/encode.hpp"

namespace gifwright::tools {
namespace {

/// A lossy frame must be this much smaller than the exact one. Its flaws stay on show until those
/// pixels change again, which a few bytes are not worth.
constexpr double kMostLossyShare = 0.9;

CodedWebpFrame chunk_of(const Picture& picture, bool blends, double quality,
                        std::uint32_t duration_ms, Effort effort, const std::string& name) {
  const ClearColors holes = blends && quality < 100 ? ClearColors::kept : ClearColors::free;
  ByteVector chunk = frame_chunk(encode_webp(picture.view(), quality, effort, name, holes),
                                 picture.rect(), duration_ms, blends);
  const std::uint64_t size = chunk.size();
  return {std::move(chunk), {size, size}, !is_opaque(picture.view())};
}

CodedWebpFrame exact_chunk(const WebpFrameForms& forms, Effort effort, const std::string& name) {
  const auto encode = [&](const Picture& picture, bool blends) {
    return chunk_of(picture, blends, 100, forms.duration_ms, effort, name);
  };
  if (!forms.sparse) return encode(forms.solid, false);
  CodedWebpFrame sparse = encode(*forms.sparse, true);
  if (effort == Effort::fast) return sparse;
  // Holes are noise to a coder that predicts, so they do not always pay.
  CodedWebpFrame solid = encode(forms.solid, false);
  return std::move(solid.bytes.size() < sparse.bytes.size() ? solid : sparse);
}

CodedWebpFrame still_file(const ImageView& picture, double quality, const PngOptions& options,
                          const std::string& name) {
  ByteVector file = encode_webp(picture, quality, options.effort, name);
  const bool has_alpha = !is_opaque(picture);
  if (!options.profile.empty()) {
    const Bytes image = image_chunks(file);
    ByteVector extended = extended_header(rect_of(picture), has_alpha ? kWebpHasAlpha : 0,
                                          options.profile, image.size(), name);
    append(extended, image);
    file = std::move(extended);
  }
  const std::uint64_t size = file.size();
  return {std::move(file), {size, size}, has_alpha};
}

CodedWebpFrame better_of(CodedWebpFrame exact, CodedWebpFrame lossy) {
  exact.cost = lossy.cost = {exact.bytes.size(), lossy.bytes.size()};
  return std::move(exact.cost.is_better_lossy() ? lossy : exact);
}

}  // namespace

double WebpFrameCost::bytes_if_scaled(double factor) const {
  const auto exact = static_cast<double>(exact_bytes);
  const double lossy = factor * static_cast<double>(lossy_bytes);
  return lossy < kMostLossyShare * exact ? lossy : exact;
}

bool WebpFrameCost::is_better_lossy() const {
  return bytes_if_scaled(1) < static_cast<double>(exact_bytes);
}

CodedWebpFrame encode_webp_frame(const WebpFrameForms& forms, const StillOptions& options,
                                 const std::string& name) {
  const Effort effort = options.png.effort;
  if (!forms.lossy) return exact_chunk(forms, effort, name);
  const auto& [picture, blends] = *forms.lossy;
  // A frame without a change still has to take its time, which one clear pixel does.
  CodedWebpFrame lossy =
      picture.rect().empty()
          ? chunk_of(Picture::transparent({0, 0, 1, 1}), true, 100, forms.duration_ms, effort, name)
          : chunk_of(picture, blends, options.quality.value(), forms.duration_ms, effort, name);
  lossy.cost.exact_bytes = forms.exact_bytes.value_or(0);
  if (lossy.cost.is_better_lossy()) return lossy;
  return better_of(exact_chunk(forms, effort, name), std::move(lossy));
}

CodedWebpFrame encode_webp_still(const ImageView& picture, const StillOptions& options,
                                 const std::string& name) {
  CodedWebpFrame exact = still_file(picture, 100, options.png, name);
  const double quality = options.quality.value_or(100);
  if (quality == 100) return exact;
  return better_of(std::move(exact), still_file(picture, quality, options.png, name));
}

}  // namespace gifwright::tools
