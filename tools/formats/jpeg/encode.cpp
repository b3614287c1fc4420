#include "formats/jpeg/encode.hpp"

// clang-format off
#include <cstdio>  // jpeglib.h uses FILE without including it.
#include <jpeglib.h>
// clang-format on

#include <array>
#include <csetjmp>
#include <exception>
#include <string>

#include "os/errors.hpp"

namespace gifwright::tools {
namespace {

/// Above this quality, color keeps its full resolution, which drawings need.
constexpr int kHalfColorUpTo = 90;

/// libjpeg fails by longjmp, so no object with a destructor lives between it and write().
class JpegWriter {
 public:
  explicit JpegWriter(OutputFile& output) : output_(output) {
    encoder_.err = jpeg_std_error(&errors_);
    encoder_.client_data = this;
    errors_.error_exit = on_error;
    destination_.next_output_byte = buffer_.data();
    destination_.free_in_buffer = buffer_.size();
    destination_.init_destination = destination_.term_destination = [](j_compress_ptr) {};
    destination_.empty_output_buffer = on_full_buffer;
  }
  JpegWriter(const JpegWriter&) = delete;
  JpegWriter& operator=(const JpegWriter&) = delete;
  ~JpegWriter() { jpeg_destroy_compress(&encoder_); }

  void write(const ImageView& picture, int quality, Bytes profile) {
    if (!compress(picture, quality, profile)) {
      throw EncodingError(output_.name(), std::string("no JPEG can be made: ") + message_.data());
    }
    if (thrown_) std::rethrow_exception(thrown_);
    output_.write({buffer_.data(), destination_.next_output_byte});
  }

 private:
  bool compress(const ImageView& picture, int quality, Bytes profile) {
    if (setjmp(way_out_) != 0) return false;  // NOLINT(cert-err52-cpp)
    jpeg_create_compress(&encoder_);
    encoder_.dest = &destination_;
    encoder_.image_width = picture.width;
    encoder_.image_height = picture.height;
    encoder_.input_components = 4;
    encoder_.in_color_space = JCS_EXT_RGBX;
    jpeg_set_defaults(&encoder_);
    jpeg_set_quality(&encoder_, quality, TRUE);
    if (quality > kHalfColorUpTo) {
      encoder_.comp_info[0].h_samp_factor = encoder_.comp_info[0].v_samp_factor = 1;
    }
    jpeg_start_compress(&encoder_, TRUE);
    if (!profile.empty())
      jpeg_write_icc_profile(&encoder_, profile.data(), static_cast<unsigned>(profile.size()));
    for (std::uint32_t y = 0; y < picture.height; ++y) {
      auto* row = const_cast<JSAMPLE*>(picture.row(y));
      jpeg_write_scanlines(&encoder_, &row, 1);
    }
    jpeg_finish_compress(&encoder_);
    return true;
  }

  /// No exception may pass through libjpeg, so one is kept until that has returned.
  static boolean on_full_buffer(j_compress_ptr encoder) {
    auto& self = *static_cast<JpegWriter*>(encoder->client_data);
    try {
      if (!self.thrown_) self.output_.write(self.buffer_);
    } catch (...) {
      self.thrown_ = std::current_exception();
    }
    self.destination_.next_output_byte = self.buffer_.data();
    self.destination_.free_in_buffer = self.buffer_.size();
    return TRUE;
  }

  static void on_error(j_common_ptr common) {
    auto& self = *static_cast<JpegWriter*>(common->client_data);
    common->err->format_message(common, self.message_.data());
    std::longjmp(self.way_out_, 1);  // NOLINT(cert-err52-cpp)
  }

  OutputFile& output_;
  std::array<std::uint8_t, 1 << 14> buffer_{};
  std::exception_ptr thrown_;
  jpeg_compress_struct encoder_{};
  jpeg_destination_mgr destination_{};
  jpeg_error_mgr errors_{};
  std::jmp_buf way_out_{};
  std::array<char, JMSG_LENGTH_MAX> message_{};
};

}  // namespace

void write_jpeg(OutputFile& output, const ImageView& picture, int quality, Bytes profile) {
  JpegWriter(output).write(picture, quality, profile);
}

}  // namespace gifwright::tools
