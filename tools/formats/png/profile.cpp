#include "formats/png/profile.hpp"

#include "base/buffer.hpp"
#include "formats/png/inflate.hpp"
#include "os/errors.hpp"

namespace gifwright::tools {
namespace {

/// Real profiles have at most a few megabytes.
constexpr std::size_t kMaxProfileBytes = std::size_t{16} << 20;

/// Empty if it is broken.
ByteVector inflate_profile(Bytes chunk, const std::string& name) {
  // A name, a zero, the compression method, and a zlib stream.
  const auto name_size = static_cast<std::size_t>(std::ranges::find(chunk, 0) - chunk.begin());
  const Bytes stream = chunk.subspan(std::min(name_size + 2, chunk.size()));
  Buffer<std::uint8_t> room(kMaxProfileBytes);
  const Inflated profile = inflate_into(room.span(), stream);
  if (profile.result == LIBDEFLATE_INSUFFICIENT_SPACE) {
    throw FileError(name, "the color profile is over the limit of 16 MiB", Cure::no_profile);
  }
  return {profile.bytes.begin(), profile.bytes.end()};
}

std::optional<ToSrgb::Shared> from_cicp(Bytes chunk) {
  constexpr std::uint8_t kRgbMatrix = 0;
  if (chunk.size() != 4 || chunk[2] != kRgbMatrix) return std::nullopt;
  return ToSrgb::from_code_points({chunk[0], chunk[1], chunk[3] != 0});
}

std::optional<ToSrgb::Shared> from_gama(const ColorChunks& chunks) {
  const auto number = [](Bytes chunk, std::size_t i) { return big_endian(chunk, 4 * i) / 1e5; };
  std::optional<Chromaticities> gamut;
  if (chunks.chrm.size() == 32) {
    gamut.emplace();
    for (std::size_t i = 0; i < gamut->size(); ++i) (*gamut)[i] = number(chunks.chrm, i);
  }
  return ToSrgb::from_gamma(chunks.gama.size() == 4 ? number(chunks.gama, 0) : 0, gamut);
}

}  // namespace

ToSrgb::Shared png_to_srgb(const ColorChunks& chunks, const std::string& name,
                           const PngSplitter::Warn& warn) {
  if (!chunks.cicp.empty()) {
    if (const std::optional converter = from_cicp(chunks.cicp)) return *converter;
    warn(name + ": the cICP chunk names no known color space, and is ignored");
  }
  if (!chunks.iccp.empty()) {
    const ByteVector icc = inflate_profile(chunks.iccp, name);
    const std::optional model = model_of_profile(icc);
    if (model == ColorModel::cmyk || (model == ColorModel::gray && !chunks.gray)) {
      warn(name + ": the color profile is not one for RGB, and is ignored");
    } else if (const std::optional converter = ToSrgb::from_profile(icc)) {
      return *converter;
    } else {
      warn(name + ": the color profile is broken, and is ignored");
    }
  }
  if (chunks.srgb || chunks.gama.empty()) return nullptr;
  const std::optional converter = from_gama(chunks);
  if (!converter) warn(name + ": the gAMA or cHRM chunk is broken, and is ignored");
  return converter.value_or(nullptr);
}

}  // namespace gifwright::tools
