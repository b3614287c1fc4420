#include "png/profile.hpp"

#include <lcms2.h>
#include <libdeflate.h>

#include <array>
#include <cmath>

#include "support/errors.hpp"

namespace gifwright::tools {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using Curve = std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)>;

/// Real profiles have at most a few megabytes.
constexpr std::size_t kMaxProfileBytes = std::size_t{16} << 20;
constexpr double kChunkScale = 100000;
constexpr cmsCIExyY kSrgbWhite{0.3127, 0.3290, 1};
constexpr cmsCIExyYTRIPLE kSrgbPrimaries{{0.64, 0.33, 1}, {0.30, 0.60, 1}, {0.15, 0.06, 1}};

Profile own(cmsHPROFILE profile) { return {profile, cmsCloseProfile}; }

Profile matrix_profile(const cmsCIExyY& white, const cmsCIExyYTRIPLE& primaries,
                       cmsToneCurve* curve) {
  const std::array curves{curve, curve, curve};
  return own(curve ? cmsCreateRGBProfile(&white, &primaries, curves.data()) : nullptr);
}

/// Null if it is broken.
Profile from_iccp(Bytes chunk, const std::string& name) {
  // A name, a zero, the compression method, and a zlib stream.
  const auto name_size = static_cast<std::size_t>(std::ranges::find(chunk, 0) - chunk.begin());
  const Bytes stream = chunk.subspan(std::min(name_size + 2, chunk.size()));
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  const auto bytes = std::make_unique_for_overwrite<std::uint8_t[]>(kMaxProfileBytes);
  std::size_t size = 0;
  const libdeflate_result result = libdeflate_zlib_decompress(
      inflater.get(), stream.data(), stream.size(), bytes.get(), kMaxProfileBytes, &size);
  if (result == LIBDEFLATE_INSUFFICIENT_SPACE) {
    throw FileError(name,
                    "the color profile is over the limit of 16 MiB; --ignore-profile skips it");
  }
  if (result != LIBDEFLATE_SUCCESS) return own(nullptr);

  Profile profile = own(cmsOpenProfileFromMem(bytes.get(), static_cast<cmsUInt32Number>(size)));
  if (!profile || cmsGetColorSpace(profile.get()) != cmsSigGrayData) return profile;
  // Gray samples arrive as RGB, so they get an RGB profile with the same curve.
  return matrix_profile(kSrgbWhite, kSrgbPrimaries,
                        static_cast<cmsToneCurve*>(cmsReadTag(profile.get(), cmsSigGrayTRCTag)));
}

Profile from_gamma(const ColorChunks& chunks) {
  const double gamma = chunks.gama.size() == 4 ? big_endian(chunks.gama, 0) / kChunkScale : 0;
  // Programs write 1 / 2.2 when they mean sRGB, and browsers read it so.
  const bool means_srgb = gamma == 0 || std::abs(gamma * 2.2 - 1) < 0.05;
  constexpr std::array kSrgbCurve{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  const Curve curve(means_srgb ? cmsBuildParametricToneCurve(nullptr, 4, kSrgbCurve.data())
                               : cmsBuildGamma(nullptr, 1 / gamma),
                    cmsFreeToneCurve);
  if (chunks.chrm.size() != 32) return matrix_profile(kSrgbWhite, kSrgbPrimaries, curve.get());
  const auto point = [&](std::size_t i) {
    return cmsCIExyY{big_endian(chunks.chrm, 8 * i) / kChunkScale,
                     big_endian(chunks.chrm, 8 * i + 4) / kChunkScale, 1};
  };
  return matrix_profile(point(0), {point(1), point(2), point(3)}, curve.get());
}

}  // namespace

std::shared_ptr<const ToSrgb> ToSrgb::make(const ColorChunks& chunks, const std::string& name,
                                           const PngSplitter::Warn& warn) {
  if (chunks.iccp.empty() && (chunks.srgb || chunks.gama.empty())) return nullptr;
  const Profile source = chunks.iccp.empty() ? from_gamma(chunks) : from_iccp(chunks.iccp, name);
  const Profile srgb = own(cmsCreate_sRGBProfile());
  const auto transform = [&](cmsUInt32Number format, cmsUInt32Number flags) {
    flags |= cmsFLAGS_COPY_ALPHA | cmsFLAGS_NOCACHE;  // The cache is what threads could not share.
    return Transform(source && srgb ? cmsCreateTransform(source.get(), format, srgb.get(),
                                                         TYPE_RGBA_8, INTENT_PERCEPTUAL, flags)
                                    : nullptr,
                     cmsDeleteTransform);
  };
  // The 16-bit shortcut is a coarse grid, which misses the dark tones of linear samples.
  ToSrgb converter(transform(TYPE_RGBA_8, 0), transform(TYPE_RGBA_16, cmsFLAGS_NOOPTIMIZE));
  if (!converter.narrow_ || !converter.wide_) {
    warn(name + ": the color profile is broken, so the samples are taken as sRGB");
    return nullptr;
  }
  return converter.is_identity() ? nullptr : std::make_shared<ToSrgb>(std::move(converter));
}

bool ToSrgb::is_identity() const {
  std::vector<Pixel> probes;
  for (Pixel gray = 0; gray < 256; gray += 5) probes.push_back(gray * 0x010101);
  for (Pixel corner = 1; corner < 7; ++corner) {
    const Pixel channels = (corner & 1) | (corner & 2) << 7 | (corner & 4) << 14;
    probes.push_back(0x404040 + channels * 0xA0);
  }
  std::vector<Pixel> converted = probes;
  convert(converted);
  return std::ranges::equal(probes, converted, [](Pixel a, Pixel b) {
    return std::ranges::all_of(std::array{0U, 1U, 2U}, [&](unsigned i) {
      return std::abs(channel(a, i) - channel(b, i)) <= 1;
    });
  });
}

void ToSrgb::convert(std::span<Pixel> pixels) const {
  cmsDoTransform(narrow_.get(), pixels.data(), pixels.data(),
                 static_cast<cmsUInt32Number>(pixels.size()));
}

void ToSrgb::convert(const std::uint16_t* samples, std::span<Pixel> pixels) const {
  cmsDoTransform(wide_.get(), samples, pixels.data(), static_cast<cmsUInt32Number>(pixels.size()));
}

}  // namespace gifwright::tools
