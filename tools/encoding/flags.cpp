#include "encoding/flags.hpp"

#include "cli/values.hpp"
#include "formats/palette.hpp"

namespace gifwright::tools {
namespace {

constexpr std::uint32_t kMaxSide = 65535;

}  // namespace

Option effort_option(Effort& effort, std::string help) {
  Option option = choice<Effort>("--effort", "fast|default|max", std::move(help), effort);
  option.topic = Topic::files;
  return option;
}

Option fit_option(std::optional<Fit>& fit, std::string help) {
  return choice<Fit>("--fit", "stretch|contain|cover|pad", std::move(help), fit);
}

Option speed_option(double& speed) {
  return {"--speed", "X", "play this many times as fast",
          [&](Text text) { speed = parse_number(text, 0.001, 1000); }, Topic::time};
}

Option delay_option(std::vector<double>& delays_ms) {
  return {"--delay", "MS[,MS...]", "each frame's time in milliseconds; the last one repeats",
          [&](Text text) { delays_ms = parse_delays(text); }, Topic::time};
}

Option strip_option(bool& strip) {
  return {"--strip", "", "drop comments, XMP, ICC and other extensions",
          [&](Text) { strip = true; }, Topic::files};
}

Options picture_options(EncoderOptions& chosen) {
  const Options shape{
      {"--crop", "WxH+X+Y", "keep only this rectangle, before any turning or resizing",
       [&](Text text) { chosen.crop = parse_crop(text); }},
      choice<Rotation>("--rotate", "0|90|180|270", "turn clockwise", chosen.rotation),
      choice<Flip>("--flip", "none|horizontal|vertical", "mirror, after any turning", chosen.flip),
  };
  const Options others{
      {"--background", "RRGGBB", "put the pictures on this color, so that nothing is transparent",
       [&](Text text) { chosen.background = parse_color(text); }, Topic::color},
      {"--end-pause", "MS", "show the last frame this much longer",
       [&](Text text) { chosen.end_pause_ms = parse_as<std::uint32_t>(text); }, Topic::time},
  };
  return about(Topic::shape, shape) + others;
}

Options EncodingFlags::size_options() {
  return {
      {"--width", "N", "resize; on its own it keeps the aspect ratio",
       [this](Text text) { chosen.width = parse_as<std::uint32_t>(text, 1, kMaxSide); }},
      {"--height", "N", "resize; on its own it keeps the aspect ratio",
       [this](Text text) { chosen.height = parse_as<std::uint32_t>(text, 1, kMaxSide); }},
      fit_option(chosen.fit, "how a picture meets both --width and --height, or the first's size"),
      choice<Filter>("--filter", "auto|nearest|smooth",
                     "how to resize; auto keeps enlarged pixel art crisp", chosen.filter),
  };
}

Options EncodingFlags::color_options() {
  return {
      {"--colors", "N", "at most this many colors in the whole animation, from 2 to 256",
       [this](Text text) { chosen.max_colors = parse_as<std::uint32_t>(text, 2, 256); }},
      {"--palette", "FILE", "use only the colors of this PNG or GIF",
       [this](Text text) { palette_file_ = text; }},
      {"--keep-color", "RRGGBB", "keep pixels of this color exact; may be repeated",
       [this](Text text) { keep_colors_.push_back(parse_color(text)); }},
      choice<Dither>("--dither", "auto|none|ordered|diffusion",
                     "how colors between those of the table are made", chosen.dither),
      {"--matte", "RRGGBB", "blend soft edges and shadows onto this color",
       [this](Text text) { chosen.matte = parse_color(text); }},
      {"--alpha-threshold", "N",
       "alpha below this is transparent (default 128, or 1 with --matte); 0 makes all opaque",
       [this](Text text) { alpha_threshold_ = parse_as<std::uint8_t>(text); }},
  };
}

Options EncodingFlags::options() {
  const Options own{
      {"--quality", "N", "from 1 to 100, where 100 gives up nothing for size",
       [this](Text text) { chosen.quality = parse_number(text, 1, 100); }},
      {"--max-size", "SIZE", "the best quality that fits, such as 500k or 8M (8,000,000 bytes)",
       [this](Text text) { chosen.max_bytes = parse_byte_count(text); }},
      {"--min-width", "N", "with --max-size: shrink, down to this width, where that looks better",
       [this](Text text) { chosen.min_width = parse_as<std::uint32_t>(text, 1, kMaxSide); }},
      effort_option(chosen.effort, "trade time for size"),
      speed_option(chosen.speed),
  };
  return own + about(Topic::shape, size_options()) + about(Topic::color, color_options()) +
         picture_options(chosen);
}

EncoderOptions EncodingFlags::resolve(Context& context) {
  if (chosen.min_width != 0 && chosen.max_bytes == 0) {
    throw UsageError("--min-width needs --max-size; --width sets a size of its own");
  }
  if (palette_file_) palette_ = read_palette(*palette_file_, ignore_profile, context);
  EncoderOptions options = chosen;
  options.palette = palette_;
  options.keep_colors = keep_colors_;
  options.alpha_threshold = alpha_threshold_.value_or(options.matte ? 1 : options.alpha_threshold);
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
