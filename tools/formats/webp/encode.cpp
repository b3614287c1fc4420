#include "formats/webp/encode.hpp"

#include <webp/encode.h>

#include <array>

namespace gifwright::tools {
namespace {

WebPConfig webp_config(const StillOptions& options) {
  WebPConfig config;
  if (WebPConfigInit(&config) == 0)
    throw NotInstalled("libwebp", "it is not the version that this program was built for");
  const auto effort = static_cast<std::size_t>(options.png.effort);
  if (is_exact(options)) {
    WebPConfigLosslessPreset(&config, std::array{1, 5, 8}[effort]);
  } else {
    config.quality = static_cast<float>(options.quality.value_or(100));
    config.method = std::array{2, 4, 6}[effort];
    config.use_sharp_yuv = options.png.effort != Effort::fast;
  }
  return config;
}

}  // namespace

bool is_exact(const StillOptions& options) { return options.quality.value_or(100) == 100; }

ByteVector encode_webp(const ImageView& picture, const StillOptions& options,
                       const std::string& name) {
  if (std::max(picture.width, picture.height) > WEBP_MAX_DIMENSION) {
    throw EncodingError(name, "a WebP cannot hold " + dimensions(picture.width, picture.height) +
                                  " pixels, only " + std::to_string(WEBP_MAX_DIMENSION) +
                                  " a side");
  }
  const WebPConfig config = webp_config(options);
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
