#include "job/options.hpp"

#include "base/text.hpp"
#include "job/option_table.hpp"

namespace gifwright {
namespace {

/// Options of gifsicle, gifski, ImageMagick, ffmpeg and Pillow, and what does their work here.
constexpr std::pair<std::string_view, std::string_view> kForeignOptions[]{
    {"loop|loopcount|no-loopcount|no-loop|l|repeat", "--plays, where 0 is forever and 1 is once"},
    {"lossy|lossy-quality|motion-quality|crf|q:v", "--quality, from 1 to 100"},
    {"o|optimize|layers|fast|extra", "--effort fast, default or max; frames are always optimized"},
    {"resize|resize-width|resize-height|geometry|size|s|w|h", "--width and --height, or --scale"},
    {"resize-fit|resize-fit-width|resize-fit-height|thumbnail", "--max-width and --max-height"},
    {"resize-method|sample", "--filter"},
    {"d", "--delay, in milliseconds or as 0.05s"},
    {"duration|t", "--end for where to stop, or --delay for each frame's time"},
    {"ss", "--start"},
    {"to", "--end"},
    {"r|framerate|rate", "--fps"},
    {"vf|filter-complex|lavfi", "--fps, --width and --crop; the colors are chosen by themselves"},
    {"vframes|frames:v", "--frames or --frame-cap"},
    {"k|colours|max-colors", "--colors"},
    {"use-colormap|remap", "--palette"},
    {"fixed-color", "--keep-color"},
    {"fast-forward", "--speed"},
    {"trim", "--crop auto, or for time --start and --end"},
    {"rotate-|rotate-90|rotate-180|rotate-270", "--rotate"},
    {"flip-horizontal|flip-vertical|flop", "--flip"},
    {"no-comments|no-extensions", "--strip"},
    {"u|unoptimize|coalesce", "--full-frames"},
    {"fs|filesize", "--max-size"},
};

std::string advice_for_unknown(std::string_view name) {
  // A short option may have its value joined to it, as in -O3.
  const std::string_view bare = name.substr(0, name.find_last_not_of("0123456789") + 1);
  for (const auto& [theirs, ours] : kForeignOptions) {
    if (std::ranges::count(split(theirs, '|'), bare) > 0) return "; use " + std::string(ours);
  }
  std::vector<std::string_view> names;
  for (const OptionRow& row : option_table()) names.emplace_back(row.info.name);
  const std::optional nearest = nearest_word(name, names);
  return nearest ? "; did you mean --" + std::string(*nearest) + "?" : "";
}

}  // namespace

void set_option(JobSettings& settings, std::string_view name, std::string_view value) {
  std::string plain = lower_case(name.substr(std::min(name.find_first_not_of('-'), name.size())));
  std::ranges::replace(plain, '_', '-');
  const auto row = std::ranges::find_if(
      option_table(), [&](const OptionRow& one) { return plain == one.info.name; });
  if (row == option_table().end()) {
    fail({ErrorCode::invalid_argument,
          "unknown option " + in_quotes(name) + advice_for_unknown(plain)});
  }
  const Status status = guarded([&] { row->take(settings, value); });
  if (!status.ok()) fail({status.code(), "--" + plain + ": " + status.message()});
}

void settle_options(JobSettings& settings) {
  const bool has_budget = settings.max_bytes != 0 || settings.preset;
  require(has_budget || settings.min_width == 0,
          "--min-width needs --max-size; --width sets a size of its own");
  require(has_budget || settings.min_fps == 0,
          "--min-fps needs --max-size; --fps sets a rate of its own");
  require(settings.scale == 1 || (settings.width == 0 && settings.height == 0),
          "give either --scale, or --width and --height");
  require(settings.key_color || settings.fuzz == 0, "--fuzz needs --transparent");
  if (settings.start_ms || settings.end_ms) {
    require(settings.choice.parts.empty(), "give either --parts, or --start and --end");
    const TimeSpan part{settings.start_ms.value_or(0), settings.end_ms.value_or(kForever)};
    require(part.length_ms() > 0, "--end must come after --start");
    settings.choice.parts = {part};
  }
  settings.palette = settings.asked_palette;
  settings.keep_colors = settings.asked_keep_colors;
  settings.alpha_threshold =
      settings.asked_alpha_threshold.value_or(settings.matte ? 1 : settings.alpha_threshold);
  validate(settings);
  require(!settings.raw_frames ||
              (!settings.crop && !settings.crops_borders && !settings.key_color && !settings.cell &&
               settings.rotation == Rotation::none && settings.flip == Flip::none &&
               !settings.asked_fps && settings.frame_cap == 0 &&
               change_of_pictures(settings) != Change::needs_encoding),
          "--raw-frames gives the frames as they are stored, so it takes no other shape or rate");
}

SourceNeeds needs_of(const JobSettings& settings) {
  const bool has_budget = settings.max_bytes != 0 || settings.preset;
  SourceNeeds needs{.seek = has_budget || settings.max_colors != 0 || settings.reverse ||
                            settings.bounce || !settings.choice.frames.empty() ||
                            !settings.choice.rises() || settings.max_idle_ms != 0 ||
                            settings.crops_borders || settings.frame_cap != 0,
                    .restart = has_budget,
                    .any_size = settings.fit.has_value()};
  // These count or pick the source's very pixels.
  if (settings.crop || settings.crops_borders || settings.cell ||
      settings.filter == Filter::nearest || settings.max_idle_ms != 0) {
    return needs;
  }
  needs.width = settings.width;
  needs.height = settings.height;
  if (needs.width == 0 && needs.height == 0 && settings.scale == 1) {
    const PresetInfo* preset = settings.preset;
    needs.width = settings.max_width != 0 || !preset ? settings.max_width : preset->width;
    needs.height = settings.max_height != 0 || !preset ? settings.max_height : preset->height;
  }
  if (settings.rotation == Rotation::by_90 || settings.rotation == Rotation::by_270) {
    std::swap(needs.width, needs.height);
  }
  return needs;
}

}  // namespace gifwright
