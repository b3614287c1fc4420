#include "formats/metadata/to_srgb.hpp"

#include <lcms2.h>

#include <cmath>
#include <vector>

#include "os/text.hpp"

namespace gifwright::tools {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using Curve = std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)>;
/// From a sample to linear light, both from 0 to 1.
using Transfer = double (*)(double);

constexpr Chromaticities kSrgbGamut{0.3127, 0.3290, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06};

Profile own(cmsHPROFILE profile) { return {profile, cmsCloseProfile}; }

Profile matrix_profile(const Chromaticities& xy, cmsToneCurve* owned_curve) {
  const Curve curve(owned_curve, cmsFreeToneCurve);
  const cmsCIExyY white{xy[0], xy[1], 1};
  const cmsCIExyYTRIPLE primaries{{xy[2], xy[3], 1}, {xy[4], xy[5], 1}, {xy[6], xy[7], 1}};
  const std::array curves{curve.get(), curve.get(), curve.get()};
  return own(curve ? cmsCreateRGBProfile(&white, &primaries, curves.data()) : nullptr);
}

template <class ToLinear>
cmsToneCurve* tabulate(ToLinear to_linear) {
  constexpr unsigned kSteps = 16 * 255;  // Each 8-bit sample has an entry of its own.
  std::vector<std::uint16_t> entries;
  for (unsigned step = 0; step <= kSteps; ++step) {
    const double light = std::clamp<double>(to_linear(step / double{kSteps}), 0, 1);
    entries.push_back(static_cast<std::uint16_t>(std::lround(light * 65535)));
  }
  return cmsBuildTabulatedToneCurve16(nullptr, kSteps + 1, entries.data());
}

/// An RGB profile that treats three equal samples as a gray profile treats one. The gray profile's
/// own curve would not do: with a Lab connection space it gives lightness, not light.
Profile widen_gray(cmsHPROFILE gray) {
  const Profile xyz = own(cmsCreateXYZProfile());
  const std::unique_ptr<void, decltype(&cmsDeleteTransform)> transform(
      cmsCreateTransform(gray, TYPE_GRAY_DBL, xyz.get(), TYPE_XYZ_DBL, INTENT_PERCEPTUAL, 0),
      cmsDeleteTransform);
  if (!transform) return own(nullptr);
  return matrix_profile(kSrgbGamut, tabulate([&](double sample) {
                          cmsCIEXYZ color{};
                          cmsDoTransform(transform.get(), &sample, &color, 1);
                          return color.Y;
                        }));
}

double srgb_to_linear(double sample) {
  return sample <= 0.04045 ? sample / 12.92 : std::pow((sample + 0.055) / 1.055, 2.4);
}

/// From linear light with these primaries to linear sRGB, with white adapted.
std::optional<ToneMapper::Matrix> matrix_to_srgb(const Chromaticities& gamut) {
  const Profile from = matrix_profile(gamut, cmsBuildGamma(nullptr, 1));
  const Profile to = matrix_profile(kSrgbGamut, cmsBuildGamma(nullptr, 1));
  const std::unique_ptr<void, decltype(&cmsDeleteTransform)> transform(
      cmsCreateTransform(from.get(), TYPE_RGB_FLT, to.get(), TYPE_RGB_FLT,
                         INTENT_RELATIVE_COLORIMETRIC, 0),
      cmsDeleteTransform);
  if (!transform) return std::nullopt;
  ToneMapper::Matrix primaries{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  cmsDoTransform(transform.get(), primaries.data(), primaries.data(), 3);
  return primaries;
}

Transfer transfer_of(std::uint8_t code) {
  switch (code) {
    case 1:   // BT.709. Browsers play this and the other curves of cameras as sRGB.
    case 4:   // Gamma 2.2
    case 6:   // BT.601
    case 7:   // SMPTE 240M
    case 11:  // xvYCC
    case 12:  // BT.1361
    case 13:  // sRGB
    case 14:  // BT.2020, with 10 bits and with 12
    case 15: return srgb_to_linear;
    case 5: return [](double sample) { return std::pow(sample, 2.8); };
    case 8: return [](double sample) { return sample; };
    case 9: return [](double sample) { return sample > 0 ? std::pow(10, 2 * (sample - 1)) : 0; };
    case 10: return [](double sample) { return sample > 0 ? std::pow(10, 2.5 * (sample - 1)) : 0; };
    case 17: return [](double sample) { return std::pow(sample, 2.6) * 52.37 / 48; };
    default: return nullptr;
  }
}

std::optional<Chromaticities> gamut_of(std::uint8_t code) {
  switch (code) {
    case 1: return kSrgbGamut;
    case 4: return {{0.310, 0.316, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08}};    // NTSC of 1953
    case 5: return {{0.3127, 0.3290, 0.64, 0.33, 0.29, 0.60, 0.15, 0.06}};  // BT.601, 625 lines
    case 6:                                                                 // BT.601, 525 lines
    case 7: return {{0.3127, 0.3290, 0.630, 0.340, 0.310, 0.595, 0.155, 0.070}};
    case 8: return {{0.310, 0.316, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049}};     // Film
    case 9: return {{0.3127, 0.3290, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046}};   // BT.2020
    case 11: return {{0.314, 0.351, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060}};    // DCI-P3
    case 12: return {{0.3127, 0.3290, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060}};  // Display P3
    case 22: return {{0.3127, 0.3290, 0.630, 0.340, 0.295, 0.605, 0.155, 0.077}};  // EBU 3213
    default: return std::nullopt;
  }
}

}  // namespace

std::optional<ColorModel> model_of_profile(Bytes icc) {
  constexpr std::size_t kModelOffset = 16;
  const std::string_view model = as_text(icc).substr(std::min(kModelOffset, icc.size()), 4);
  if (model == "GRAY") return ColorModel::gray;
  if (model == "RGB ") return ColorModel::rgb;
  return model == "CMYK" ? std::optional(ColorModel::cmyk) : std::nullopt;
}

std::optional<ToSrgb::Shared> ToSrgb::from_profile(Bytes icc) {
  Profile profile =
      own(cmsOpenProfileFromMem(icc.data(), static_cast<cmsUInt32Number>(icc.size())));
  if (profile && model_of_profile(icc) == ColorModel::gray) profile = widen_gray(profile.get());
  return from_handle(profile.get());
}

std::optional<ToSrgb::Shared> ToSrgb::from_code_points(const CodePoints& points) {
  const std::optional gamut = gamut_of(points.primaries);
  if (gamut && points.is_hdr()) {
    const std::optional matrix = matrix_to_srgb(*gamut);
    if (!matrix) return std::nullopt;
    return std::make_shared<ToSrgb>(ToSrgb(ToneMapper(points, *matrix)));
  }
  const Transfer transfer = transfer_of(points.transfer);
  if (!gamut || !transfer) return std::nullopt;
  if (gamut == kSrgbGamut && transfer == srgb_to_linear && points.full_range) return nullptr;
  const auto to_linear = [&](double sample) { return transfer(points.signal(sample)); };
  return from_handle(matrix_profile(*gamut, tabulate(to_linear)).get());
}

std::optional<ToSrgb::Shared> ToSrgb::from_gamma(double gamma,
                                                 const std::optional<Chromaticities>& gamut) {
  // Programs write 1 / 2.2 when they mean sRGB, and ffmpeg writes 1 / 1.961 for BT.709 and BT.601.
  const bool means_srgb =
      gamma == 0 || std::abs(gamma * 2.2 - 1) < 0.05 || std::abs(gamma * 1.961 - 1) < 0.01;
  constexpr std::array kSrgbCurve{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  cmsToneCurve* curve = means_srgb ? cmsBuildParametricToneCurve(nullptr, 4, kSrgbCurve.data())
                                   : cmsBuildGamma(nullptr, 1 / gamma);
  return from_handle(matrix_profile(gamut.value_or(kSrgbGamut), curve).get());
}

std::optional<ToSrgb::Shared> ToSrgb::from_handle(void* profile) {
  const Profile srgb = own(cmsCreate_sRGBProfile());
  if (!profile || !srgb) return std::nullopt;
  const bool inks = cmsGetColorSpace(profile) == cmsSigCmykData;
  const auto transform = [&](cmsUInt32Number format, cmsUInt32Number flags) {
    flags |= cmsFLAGS_NOCACHE;  // The cache is what threads could not share.
    flags |= inks ? cmsFLAGS_BLACKPOINTCOMPENSATION : cmsFLAGS_COPY_ALPHA;
    return Transform(
        cmsCreateTransform(profile, format, srgb.get(), TYPE_RGBA_8, INTENT_PERCEPTUAL, flags),
        cmsDeleteTransform);
  };
  // The 16-bit shortcut is a coarse grid, which misses the dark tones of linear samples.
  ToSrgb converter(transform(inks ? TYPE_CMYK_8_REV : TYPE_RGBA_8, 0),
                   transform(inks ? TYPE_CMYK_16_REV : TYPE_RGBA_16, cmsFLAGS_NOOPTIMIZE));
  if (!converter.narrow_ || !converter.wide_) return std::nullopt;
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
  if (tone_mapper_) return tone_mapper_->convert(pixels);
  cmsDoTransform(narrow_.get(), pixels.data(), pixels.data(),
                 static_cast<cmsUInt32Number>(pixels.size()));
}

void ToSrgb::convert(const std::uint16_t* samples, std::span<Pixel> pixels) const {
  if (tone_mapper_) return tone_mapper_->convert(samples, pixels);
  cmsDoTransform(wide_.get(), samples, pixels.data(), static_cast<cmsUInt32Number>(pixels.size()));
}

}  // namespace gifwright::tools
