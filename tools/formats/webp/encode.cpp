#include "formats/webp/encode.hpp"

#include <webp/encode.h>

#include <array>

namespace gifwright::tools {
namespace {

WebPConfig webp_config(double quality, Effort effort) {
  WebPConfig config;
  if (WebPConfigInit(&config) == 0)
    throw NotInstalled("libwebp", "it is not the version that this program was built for");
  const auto level = static_cast<std::size_t>(effort);
  if (quality == 100) {
    WebPConfigLosslessPreset(&config, std::array{1, 5, 8}[level]);
  } else {
    config.quality = static_cast<float>(quality);
    config.method = std::array{2, 4, 6}[level];
    config.use_sharp_yuv = effort != Effort::fast;
  }
  return config;
}

}  // namespace

ByteVector encode_webp(const ImageView& picture, double quality, Effort effort,
                       const std::string& name, ClearColors clear_colors) {
  if (std::max(picture.width, picture.height) > WEBP_MAX_DIMENSION) {
    throw EncodingError(name, "a WebP cannot hold " + dimensions(picture.width, picture.height) +
                                  " pixels, only " + std::to_string(WEBP_MAX_DIMENSION) +
                                  " a side");
  }
  WebPConfig config = webp_config(quality, effort);
  config.exact = clear_colors == ClearColors::kept;
  WebPMemoryWriter written;
  WebPMemoryWriterInit(&written);
  const std::unique_ptr<WebPMemoryWriter, void (*)(WebPMemoryWriter*)> owner(&written,
                                                                             WebPMemoryWriterClear);
  WebPPicture own{};
  bool is_done = WebPPictureInit(&own) != 0;
  own.use_argb = 1;
  own.width = static_cast<int>(picture.width);
  own.height = static_cast<int>(picture.height);
  own.writer = WebPMemoryWrite;
  own.custom_ptr = &written;
  is_done =
      is_done &&
      WebPPictureImportRGBA(&own, picture.pixels, static_cast<int>(picture.stride_bytes)) != 0 &&
      WebPEncode(&config, &own) != 0;
  WebPPictureFree(&own);
  if (!is_done)
    throw EncodingError(name, "libwebp could not encode the picture (error " +
                                  std::to_string(own.error_code) + ")");
  return {written.mem, written.mem + written.size};
}

}  // namespace gifwright::tools
