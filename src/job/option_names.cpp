// Finding an option by its name.

#include "base/failure.hpp"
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

void set_option(Request& request, std::string_view name, std::string_view value) {
  std::string plain = lower_case(name.substr(std::min(name.find_first_not_of('-'), name.size())));
  std::ranges::replace(plain, '_', '-');
  const auto row = std::ranges::find_if(
      option_table(), [&](const OptionRow& one) { return plain == one.info.name; });
  if (row == option_table().end()) {
    fail({ErrorCode::invalid_argument,
          "unknown option " + in_quotes(name) + advice_for_unknown(plain)});
  }
  const Status status = guarded([&] { row->take(request, value); });
  if (!status.ok()) fail({status.code(), "--" + plain + ": " + status.message()});
}

}  // namespace gifwright
