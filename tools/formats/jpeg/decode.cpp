#include "formats/jpeg/decode.hpp"

// clang-format off
#include <cstdio>  // jpeglib.h uses FILE without including it.
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include <csetjmp>

#include "os/errors.hpp"

namespace gifwright::tools {
namespace {

/// libjpeg fails by longjmp, so no object with a destructor lives between it and read().
class Libjpeg {
 public:
  Libjpeg() {
    decoder_.err = jpeg_std_error(&errors_);
    decoder_.client_data = this;
    errors_.error_exit = on_error;
    errors_.emit_message = on_warning;
  }
  Libjpeg(const Libjpeg&) = delete;
  Libjpeg& operator=(const Libjpeg&) = delete;
  ~Libjpeg() { jpeg_destroy_decompress(&decoder_); }

  /// Into RGBA or CMYK. False after an error.
  bool read(const JpegPiece& piece, Picture& picture) {
    if (setjmp(way_out_) != 0) return false;  // NOLINT(cert-err52-cpp)
    jpeg_create_decompress(&decoder_);
    jpeg_mem_src(&decoder_, piece.file.data(), static_cast<unsigned long>(piece.file.size()));
    jpeg_read_header(&decoder_, TRUE);
    // Memory was granted for the size that the splitter saw.
    if (Rect{0, 0, decoder_.image_width, decoder_.image_height} != picture.rect()) {
      ERREXIT(&decoder_, JERR_SOF_DUPLICATE);
    }
    decoder_.out_color_space = piece.model == ColorModel::cmyk ? JCS_CMYK : JCS_EXT_RGBA;
    jpeg_start_decompress(&decoder_);
    for (std::uint32_t y = 0; y < picture.rect().height; ++y) {
      auto* row = reinterpret_cast<JSAMPLE*>(picture.at(0, y));
      jpeg_read_scanlines(&decoder_, &row, 1);
    }
    return true;
  }

  /// Whether a picture that has been read, from a file without its end, may have had more to come.
  /// libjpeg has no warning for these cuts.
  [[nodiscard]] bool may_be_unfinished() const {
    // An arithmetic decoder reads zeros past the data, which a whole picture relies on too.
    if (decoder_.arith_code) return true;
    if (!decoder_.coef_bits) return false;
    return std::ranges::any_of(
        std::span(decoder_.coef_bits, planes()),
        [](const auto& missing_bits) { return std::ranges::count(missing_bits, 0) < DCTSIZE2; });
  }

  /// A plane gets its quantization table with its first scan.
  [[nodiscard]] bool lacks_a_plane() const {
    return std::ranges::any_of(std::span(decoder_.comp_info, planes()),
                               [](const jpeg_component_info& plane) { return !plane.quant_table; });
  }

  /// The error, or else the first warning that means lost pixels.
  [[nodiscard]] std::string message() const { return message_.data(); }

 private:
  [[nodiscard]] std::size_t planes() const {
    return static_cast<std::size_t>(decoder_.num_components);
  }

  static void on_error(j_common_ptr common) {
    auto* self = static_cast<Libjpeg*>(common->client_data);
    common->err->format_message(common, self->message_.data());
    std::longjmp(self->way_out_, 1);  // NOLINT(cert-err52-cpp)
  }

  static void on_warning(j_common_ptr common, int /*level*/) {
    auto* self = static_cast<Libjpeg*>(common->client_data);
    const int code = common->err->msg_code;
    const bool loses_pixels = code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
                              code == JWRN_ARITH_BAD_CODE || code == JWRN_MUST_RESYNC;
    if (loses_pixels && self->message_[0] == '\0') {
      common->err->format_message(common, self->message_.data());
    }
  }

  jpeg_decompress_struct decoder_{};
  jpeg_error_mgr errors_{};
  std::jmp_buf way_out_{};
  std::array<char, JMSG_LENGTH_MAX> message_{};
};

/// As browsers do without a profile. JPEG files store inks inverted, with 255 for none.
Pixel mix_inks(Pixel inks) {
  Pixel color = 0;
  for (unsigned i = 0; i < 3; ++i) {
    color |= (channel(inks, i) * channel(inks, 3) + 127U) / 255 << 8 * i;
  }
  return color;
}

}  // namespace

DecodedJpeg decode_jpeg(const JpegPiece& piece, const ToSrgb* to_srgb, const std::string& name) {
  Picture picture(piece.size);
  Libjpeg libjpeg;
  if (!libjpeg.read(piece, picture)) {
    throw FileError(name, "the JPEG cannot be decoded: " + libjpeg.message());
  }
  if (to_srgb) to_srgb->convert(picture.pixels());
  if (piece.model == ColorModel::cmyk) {
    for (Pixel& pixel : picture.pixels()) {
      pixel = (to_srgb ? pixel : mix_inks(pixel)) | kOpaqueBlack;
    }
  }
  if (!piece.orientation.is_upright()) picture = piece.orientation.apply(picture.view());
  const bool is_cut = libjpeg.lacks_a_plane() || (piece.lacks_end && libjpeg.may_be_unfinished());
  return {std::move(picture), is_cut ? "the JPEG is cut short" : libjpeg.message()};
}

}  // namespace gifwright::tools
