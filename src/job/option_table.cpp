#include "job/option_table.hpp"

#include <algorithm>
#include <cmath>

#include "base/failure.hpp"
#include "base/preset_table.hpp"
#include "base/text.hpp"
#include "base/values.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

using Value = std::string_view;

// Choices stand in the order of their enumerations.
constexpr const char* kEffortNames = "fast|default|max";
constexpr const char* kFitNames = "stretch|contain|cover|pad";
constexpr const char* kFilterNames = "auto|nearest|smooth";
constexpr const char* kRotateNames = "0|90|180|270";
constexpr const char* kFlipNames = "none|horizontal|vertical";
constexpr const char* kDitherNames = "auto|none|ordered|diffusion";
constexpr const char* kSpellingNames = "flags|keywords";
constexpr const char* kModeNames = "auto|encode|optimize|edit|edit-each";

template <class Enum>
Enum parse_enum(Value text, Value names) {
  return static_cast<Enum>(parse_choice(text, names));
}

template <class Item>
std::vector<Item> parse_list(Value text, Item (*parse)(Value)) {
  std::vector<Item> items;
  for (const Value part : split(text, ',')) items.push_back(parse(part));
  return items;
}

bool parse_flag(Value text) { return parse_choice(text, "false|true") == 1; }
std::uint32_t parse_side(Value text) { return parse_as<std::uint32_t>(text, 1, kMaxSide); }
double parse_ratio(Value text) { return parse_number(text, 0.001, 1000); }
double parse_fps(Value text) { return parse_number(text, kLowestFps, kHighestFps); }
/// Beyond these speeds, a millisecond outlasts what a frame may, or a year shrinks to no time.
double parse_speed(Value text) { return std::clamp(parse_above_zero(text), 1e-12, 1e12); }
Value without_percent(Value text) {
  return text.substr(0, text.size() - (text.ends_with('%') ? 1 : 0));
}

double parse_scale(Value text) {
  return text.ends_with('%') ? parse_number(without_percent(text), 0.1, 100'000) / 100
                             : parse_ratio(text);
}

double parse_duration_ms(Value text, TimeUnit unit, double least_ms) {
  const double time_ms = parse_time_ms(text, unit);
  if (time_ms < least_ms || time_ms > UINT32_MAX) {
    refuse_value(text, "a time from " + rounded(least_ms, 0) + "ms to 49 days" +
                           (unit == TimeUnit::milliseconds ? "; for seconds, write 0.1s" : ""));
  }
  return time_ms;
}

double parse_delay_ms(Value text) { return parse_duration_ms(text, TimeUnit::milliseconds, 1); }

Moment parse_moment(Value text) {
  if (text.ends_with('%')) return {parse_number(without_percent(text), 0, 100) / 100, true};
  return {parse_time_ms(text, TimeUnit::seconds)};
}

TimePart parse_part(Value text) {
  const std::vector ends = split(text, '-');
  TimePart part;
  if (ends.size() == 2 && !ends[0].empty()) part.from = parse_moment(ends[0]);
  if (ends.size() == 2 && !ends[1].empty()) part.to = parse_moment(ends[1]);
  if (ends.size() != 2 || part.is_empty())
    refuse_value(text, "a part such as 1.5-4, 0:10- or 25%-75%, with its end after its start");
  return part;
}

struct OptionRow {
  OptionInfo info;
  /// Fails on a bad value before it changes anything.
  void (*take)(Request& request, Value value);
};

// Flags, man pages, completions, Python's keywords and TypeScript's types all come from this table.
// A row has the name, type, value, default, help, topic, count and output, as OptionInfo tells.
constexpr OptionRow kOptionRows[]{
    {{"quality", "number", "N", "",
      "the quality, from 1 to 100; lower values give smaller files. Without it, a frame whose "
      "colors fit in a GIF stays exact, and other frames get 90",
      "quality", "one", "gif"},
     [](Request& r, Value v) { r.coding.quality = parse_number(v, 1, 100); }},
    {{"max-size", "bytes", "SIZE", "",
      "use the best quality that fits this file size, such as 500k or 8M (8,000,000 bytes)",
      "quality", "one", "gif"},
     [](Request& r, Value v) { r.budget.max_bytes = parse_byte_count(v); }},
    {{"min-width", "integer", "N", "",
      "let --max-size shrink the picture as far as this width, if that looks better than a lower "
      "quality",
      "quality", "one", "gif"},
     [](Request& r, Value v) { r.budget.min_width = parse_side(v); }},
    {{"min-fps", "number", "N", "",
      "let --max-size lower the frame rate as far as this, if that looks better than a lower "
      "quality",
      "quality", "one", "gif"},
     [](Request& r, Value v) { r.budget.min_fps = parse_ratio(v); }},
    {{"preset", "choice", kPresetNames, "",
      "fit the limits of this site or service; your other options override them", "quality", "one",
      "gif"},
     [](Request& r, Value v) { r.preset = job_preset(parse_choice(v, kPresetNames)); }},
    {{"effort", "choice", kEffortNames, "default",
      "how hard to work for a small file; more effort takes longer", "quality", "one", "any"},
     [](Request& r, Value v) { r.coding.effort = parse_enum<Effort>(v, kEffortNames); }},

    {{"start", "seconds", "TIME", "0",
      "start at this time of the input, such as 12.5, 0:12.5, 500ms or 50%", "time", "one", "any"},
     [](Request& r, Value v) { r.edits.start = parse_moment(v); }},
    {{"end", "seconds", "TIME", "", "stop at this time of the input", "time", "one", "any"},
     [](Request& r, Value v) { r.edits.end = parse_moment(v); }},
    {{"parts", "text", "A-B,C-D", "",
      "keep only these time ranges of the input, in this order, such as 0:05-0:09,0:20-0:25",
      "time", "list", "any"},
     [](Request& r, Value v) { r.edits.parts = parse_list(v, parse_part); }},
    {{"frames", "text", "LIST", "",
      "keep only these frames, in this order, such as 0,3-9,last; the first frame is 0, and 9-3 "
      "runs backwards",
      "time", "list", "any"},
     [](Request& r, Value v) { r.edits.frames = parse_list(v, parse_frame_span); }},
    {{"max-idle", "seconds", "TIME", "",
      "shorten each pause, in which nothing visible changes, to this time", "time", "one", "any"},
     [](Request& r, Value v) {
       r.edits.max_idle_ms = parse_duration_ms(v, TimeUnit::seconds, kMinDelayMs);
     }},
    {{"reverse", "flag", "", "false", "play backwards", "time", "one", "any"},
     [](Request& r, Value v) { r.edits.reverse = parse_flag(v); }},
    {{"bounce", "flag", "", "false", "play forwards, then backwards", "time", "one", "any"},
     [](Request& r, Value v) { r.edits.bounce = parse_flag(v); }},
    {{"speed", "number", "X", "1", "play this many times as fast", "time", "one", "any"},
     [](Request& r, Value v) { r.speed = parse_speed(v); }},
    {{"fps", "number", "N", "",
      "the frames per second; a video or animation keeps its duration, and separate pictures play "
      "at 10 by default",
      "time", "one", "any"},
     [](Request& r, Value v) { r.fps = parse_fps(v); }},
    {{"frame-cap", "integer", "N", "",
      "keep at most this many frames, evenly spread over the same duration", "time", "one", "any"},
     [](Request& r, Value v) { r.frame_cap = parse_as<std::uint32_t>(v, 1); }},
    {{"delay", "milliseconds", "MS[,MS...]", "",
      "how long each frame is shown, in milliseconds or as 0.2s; the last value of a list applies "
      "to all remaining frames",
      "time", "list", "any"},
     [](Request& r, Value v) { r.edits.delays_ms = parse_list(v, parse_delay_ms); }},
    {{"end-pause", "milliseconds", "MS", "0",
      "show the last frame this much longer, in milliseconds or as 2s", "time", "one", "any"},
     [](Request& r, Value v) {
       r.end_pause_ms = static_cast<std::uint32_t>(
           std::llround(parse_duration_ms(v, TimeUnit::milliseconds, 0)));
     }},
    {{"plays", "integer", "N", "",
      "play this many times, where 0 means forever; the default is the input's own count, or else "
      "forever",
      "time", "one", "any"},
     [](Request& r, Value v) { r.plays = parse_as<std::uint32_t>(v, 0, kMaxPlays); }},

    {{"width", "integer", "N", "",
      "resize to this width; without --height, the aspect ratio is kept", "shape", "one", "any"},
     [](Request& r, Value v) { r.geometry.width = parse_side(v); }},
    {{"height", "integer", "N", "",
      "resize to this height; without --width, the aspect ratio is kept", "shape", "one", "any"},
     [](Request& r, Value v) { r.geometry.height = parse_side(v); }},
    {{"scale", "number", "X", "1", "resize by a factor, such as 4, 0.5 or 50%", "shape", "one",
      "any"},
     [](Request& r, Value v) { r.geometry.scale = parse_scale(v); }},
    {{"max-width", "integer", "N", "", "shrink to this width, but never enlarge", "shape", "one",
      "any"},
     [](Request& r, Value v) { r.geometry.max_width = parse_side(v); }},
    {{"max-height", "integer", "N", "", "shrink to this height, but never enlarge", "shape", "one",
      "any"},
     [](Request& r, Value v) { r.geometry.max_height = parse_side(v); }},
    {{"fit", "choice", kFitNames, "",
      "what to do with a picture whose shape differs from --width and --height, or from the first "
      "picture: distort it, fit it inside, cut off what sticks out, or add borders",
      "shape", "one", "any"},
     [](Request& r, Value v) { r.geometry.fit = parse_enum<Fit>(v, kFitNames); }},
    {{"filter", "choice", kFilterNames, "auto", "how to resize; auto keeps pixel art crisp",
      "shape", "one", "any"},
     [](Request& r, Value v) { r.geometry.filter = parse_enum<Filter>(v, kFilterNames); }},
    {{"crop", "text", "WxH+X+Y", "",
      "keep only this rectangle of the input, such as 640x480+10+20; the value auto removes a "
      "plain border",
      "shape", "one", "any"},
     [](Request& r, Value v) {
       const bool is_auto = lower_case(v) == "auto";
       r.geometry.crop = is_auto ? std::nullopt : std::optional(parse_rect(v));
       r.crops_borders = is_auto;
     }},
    {{"redact", "text", "WxH+X+Y", "", "hide this rectangle of the input under plain gray", "shape",
      "repeated", "any"},
     [](Request& r, Value v) { r.redacted.push_back(parse_rect(v)); }},
    {{"rotate", "choice", kRotateNames, "0", "turn clockwise", "shape", "one", "any"},
     [](Request& r, Value v) { r.geometry.rotation = parse_enum<Rotation>(v, kRotateNames); }},
    {{"flip", "choice", kFlipNames, "none", "mirror the picture, after --rotate", "shape", "one",
      "any"},
     [](Request& r, Value v) { r.geometry.flip = parse_enum<Flip>(v, kFlipNames); }},
    {{"cells", "text", "WxH", "",
      "read the input as a sprite sheet with cells of this size, row by row", "shape", "one",
      "any"},
     [](Request& r, Value v) { r.edits.grid.cell = parse_size(v); }},
    {{"cell-margin", "integer", "N", "0",
      "the border around all cells of a sprite sheet, in pixels", "shape", "one", "any"},
     [](Request& r, Value v) { r.edits.grid.margin = parse_as<std::uint16_t>(v); }},
    {{"cell-gap", "integer", "N", "0", "the gap between two cells of a sprite sheet, in pixels",
      "shape", "one", "any"},
     [](Request& r, Value v) { r.edits.grid.gap = parse_as<std::uint16_t>(v); }},

    {{"background", "color", "COLOR", "",
      "put the pictures on this color, so that nothing is transparent", "color", "one", "any"},
     [](Request& r, Value v) { r.transparency.background = parse_color(v); }},
    {{"transparent", "color", "COLOR", "", "make this color transparent wherever it occurs",
      "color", "one", "any"},
     [](Request& r, Value v) {
       r.transparency.key_color = parse_color(v);
       r.names_key = true;
     }},
    {{"cut-out", "color", "COLOR|auto", "",
      "make this color transparent only where it is connected to the picture's edge; the value "
      "auto finds the color and --fuzz by itself",
      "color", "one", "any"},
     [](Request& r, Value v) {
       const bool is_auto = lower_case(v) == "auto";
       r.transparency.key_color = is_auto ? std::nullopt : std::optional(parse_color(v));
       r.transparency.key_reach = KeyReach::from_edge;
       r.guesses_key = is_auto;
     }},
    {{"fuzz", "number", "PERCENT", "0",
      "let --transparent or --cut-out also remove similar colors, up to this distance from 0 to "
      "100",
      "color", "one", "any"},
     [](Request& r, Value v) {
       r.transparency.fuzz = parse_number(without_percent(v), 0, 100) / 100;
     }},
    {{"matte", "color", "COLOR", "",
      "blend partly transparent pixels, such as shadows, onto this color; fully transparent ones "
      "stay so",
      "color", "one", "any"},
     [](Request& r, Value v) { r.transparency.matte = parse_color(v); }},
    {{"alpha-threshold", "integer", "N", "",
      "make pixels whose alpha is below this transparent, and the others opaque; the default is "
      "128, or 1 with --matte",
      "color", "one", "any"},
     [](Request& r, Value v) { r.transparency.alpha_threshold = parse_as<std::uint8_t>(v); }},
    {{"colors", "integer", "N", "",
      "use at most this many colors in the whole animation, from 2 to 256", "color", "one", "gif"},
     [](Request& r, Value v) { r.coding.max_colors = parse_as<std::uint32_t>(v, 2, kMaxColors); }},
    {{"palette", "color", "COLOR,...", "", "use only these colors, in this order", "color", "list",
      "gif"},
     [](Request& r, Value v) { r.coding.palette = parse_list(v, parse_color); }},
    {{"keep-color", "color", "COLOR", "", "keep pixels of this color exact", "color", "repeated",
      "gif"},
     [](Request& r, Value v) { r.coding.keep_colors.push_back(parse_color(v)); }},
    {{"dither", "choice", kDitherNames, "auto",
      "how to mix pixels to show colors that the palette lacks", "color", "one", "gif"},
     [](Request& r, Value v) { r.coding.dither = parse_enum<Dither>(v, kDitherNames); }},

    {{"overlay-width", "text", "N", "",
      "resize the overlay to this width, in pixels or as a share of the output's width, such as "
      "20%",
      "on top", "one", "any"},
     [](Request& r, Value v) {
       r.overlay_width = v.ends_with('%')
                             ? LayerWidth{.share = parse_number(without_percent(v), 0.1, 100) / 100}
                             : LayerWidth{.pixels = parse_side(v)};
     }},

    {{"comment", "text", "TEXT", "", "add a comment", "file", "repeated", "gif"},
     [](Request& r, Value v) { r.comments.emplace_back(v); }},
    {{"strip", "flag", "", "false", "drop a GIF's comments, XMP, ICC and other extensions", "file",
      "one", "gif"},
     [](Request& r, Value v) { r.strip = parse_flag(v); }},
    {{"interlace", "flag", "", "false",
      "store the rows so that a coarse picture shows while the file loads", "file", "one", "gif"},
     [](Request& r, Value v) { r.coding.interlace = parse_flag(v); }},
    {{"full-frames", "flag", "", "false",
      "store each frame whole, instead of only what has changed", "file", "one", "gif"},
     [](Request& r, Value v) { r.coding.full_frames = parse_flag(v); }},
    {{"keep-duplicates", "flag", "", "false", "do not merge equal frames", "file", "one", "gif"},
     [](Request& r, Value v) { r.coding.keep_duplicates = parse_flag(v); }},
    {{"careful", "flag", "", "false",
      "write only what old and embedded readers handle, even if the file grows", "file", "one",
      "gif"},
     [](Request& r, Value v) { r.coding.careful = parse_flag(v); }},
    {{"raw-frames", "flag", "", "false",
      "give a GIF's frames as they are stored, without drawing each over those before it", "file",
      "one", "pictures"},
     [](Request& r, Value v) { r.raw_frames = parse_flag(v); }},
    {{"strict", "flag", "", "false", "fail on a GIF's first departure from the specification",
      "file", "one", "any"},
     [](Request& r, Value v) { r.strict = parse_flag(v); }},

    {{"mode", "choice", kModeNames, "auto",
      "how to treat a GIF as the input: encode it anew as png2gif does, optimize it, or edit it; "
      "auto means optimize, and edit-each chooses frames in each input before it joins them",
      "general", "one", "gif"},
     [](Request& r, Value v) { r.mode = parse_enum<Mode>(v, kModeNames); }},
    {{"color-order", "color", "COLOR,...", "",
      "the palette of the input pictures, so that frames which stay exact keep their color indices",
      "general", "list", "gif"},
     [](Request& r, Value v) { r.coding.color_order = parse_list(v, parse_color); }},
    {{"spelling", "choice", kSpellingNames, "flags",
      "how messages and notes name an option: as a flag, or as a keyword of Python", "general",
      "one", "any"},
     [](Request& r, Value v) { r.spelling = parse_enum<Spelling>(v, kSpellingNames); }},
    {{"threads", "integer", "N", "1",
      "use this many threads; the result is the same for any number", "general", "one", "any"},
     [](Request& r, Value v) { r.threads = parse_as<unsigned>(v, 1, 1024); }},
    {{"max-pixels", "integer", "N", "2^27", "refuse a canvas or frame with more pixels than this",
      "general", "one", "any"},
     [](Request& r, Value v) { r.limits.max_pixels = parse_as<std::uint64_t>(v, 1); }},
    {{"max-frames", "integer", "N", "1000000", "refuse a file with more frames than this",
      "general", "one", "any"},
     [](Request& r, Value v) { r.limits.max_frames = parse_as<std::uint32_t>(v, 1); }},
    {{"max-total-pixels", "integer", "N", "2^36",
      "refuse a file whose frames together have more pixels than this", "general", "one", "any"},
     [](Request& r, Value v) { r.limits.max_total_pixels = parse_as<std::uint64_t>(v, 1); }},
};

std::string advice_for_unknown(std::string_view name) {
  if (const std::optional ours = our_option_for(name)) return "; use " + std::string(*ours);
  std::vector<std::string_view> names;
  for (const OptionRow& row : kOptionRows) names.emplace_back(row.info.name);
  const std::optional nearest = nearest_word(name, names);
  return nearest ? "; did you mean {" + std::string(*nearest) + "}?" : "";
}

}  // namespace

void set_option(Request& request, std::string_view name, std::string_view value) {
  std::string plain = lower_case(name.substr(std::min(name.find_first_not_of('-'), name.size())));
  std::ranges::replace(plain, '_', '-');
  const auto* const row = std::ranges::find_if(
      kOptionRows, [&](const OptionRow& one) { return plain == one.info.name; });
  const bool has_flags = request.spelling == Spelling::flags;
  if (row == std::end(kOptionRows)) {
    fail({ErrorCode::invalid_argument, (has_flags ? "unknown option " : "unexpected keyword ") +
                                           in_quotes(name) +
                                           request.say(advice_for_unknown(plain))});
  }
  const Status status = guarded([&] { row->take(request, value); });
  if (status.ok()) return;
  std::string option = request.say("{" + plain + "}");
  if (!has_flags) option.pop_back();  // Its equals sign.
  fail({status.code(), option + ": " + status.message()});
}

const OptionInfo* job_option(std::size_t index) noexcept {
  return index < std::size(kOptionRows) ? &kOptionRows[index].info : nullptr;
}

}  // namespace gifwright
