#include "encoding/flags.hpp"

#include "cli/values.hpp"
#include "sources/palette.hpp"

namespace gifwright::tools {
namespace {

constexpr std::uint32_t kMaxSide = 65535;

}  // namespace

Options EncodingFlags::options() {
  using Text = const std::string&;
  return {
      {"--quality", "N", "from 1 to 100, where 100 gives up nothing for size",
       [this](Text text) { chosen.quality = parse_number(text, 1, 100); }},
      {"--max-size", "SIZE", "the best quality that fits, such as 500k or 8M (8,000,000 bytes)",
       [this](Text text) { chosen.max_bytes = parse_byte_count(text); }},
      effort_option(chosen.effort, "trade time for size"),
      {"--width", "N", "resize; on its own it keeps the aspect ratio",
       [this](Text text) { chosen.width = parse_as<std::uint32_t>(text, 1, kMaxSide); }},
      {"--height", "N", "resize; on its own it keeps the aspect ratio",
       [this](Text text) { chosen.height = parse_as<std::uint32_t>(text, 1, kMaxSide); }},
      {"--crop", "WxH+X+Y", "keep only this rectangle, before any resizing",
       [this](Text text) { chosen.crop = parse_crop(text); }},
      {"--speed", "X", "play this many times as fast",
       [this](Text text) { chosen.speed = parse_number(text, 0.001, 1000); }},
      {"--colors", "N", "at most this many colors in the whole animation, from 2 to 256",
       [this](Text text) { chosen.max_colors = parse_as<std::uint32_t>(text, 2, 256); }},
      {"--palette", "FILE", "use only the colors of this PNG or GIF",
       [this](Text text) { palette_file_ = text; }},
      {"--keep-color", "RRGGBB", "keep pixels of this color exact; may be repeated",
       [this](Text text) { keep_colors_.push_back(parse_color(text)); }},
      choice<Dither>("--dither", "auto|none|ordered|diffusion",
                     "how colors between those of the table are made", chosen.dither),
  };
}

EncoderOptions EncodingFlags::resolve(Context& context) {
  if (palette_file_) palette_ = read_palette(*palette_file_, ignore_profile, context);
  EncoderOptions options = chosen;
  options.palette = palette_;
  options.keep_colors = keep_colors_;
  options.threads = context.threads;
  options.limits = context.limits;

  EncoderOptions trial = options;
  trial.max_bytes = 0;
  if (const Encoder encoder({}, trial); encoder.status().code() == ErrorCode::invalid_argument) {
    throw UsageError(encoder.status().message());
  }
  return options;
}

}  // namespace gifwright::tools
