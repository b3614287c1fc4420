#include "cli/text_flags.hpp"

#include "base/values.hpp"
#include "cli/naming.hpp"
#include "formats/text/plain_text.hpp"
#include "os/paths.hpp"

namespace gifwright::tools {
namespace {

constexpr std::size_t kMostSubtitleBytes = 16'000'000;
/// A collection of Chinese fonts has over 100 MB.
constexpr std::size_t kMostFontBytes = 256'000'000;
constexpr double kSubtitleScale = 0.72;

Subtitles read_subtitles(const std::string& path) {
  const InputFile input(path, InputFile::Reading::once);
  const PlainText plain =
      to_plain_text(read_small_file(input, kMostSubtitleBytes, "a file of subtitles"));
  Subtitles subtitles = parse_subtitles(plain.text, input.name());
  if (!plain.guess.empty()) subtitles.warnings.push_back(plain.guess);
  return subtitles;
}

/// What is no file and does not look like the name of one is the name of a family.
Font read_font(const std::string& name) {
  const bool has_font_ending =
      std::ranges::count(split(".ttf .otf .ttc .otc", ' '), ending_of(name)) > 0;
  const bool looks_like_file =
      name.empty() || name == "-" || name_start(name) > 0 || has_font_ending;
  if (!looks_like_file && (!exists(name) || is_folder(name))) return {name};
  const InputFile input(name, InputFile::Reading::once);
  return {input.name(), read_small_file(input, kMostFontBytes, "a font")};
}

}  // namespace

void TextFlags::take_caption(const char* option, Text text, std::optional<std::string>& caption) {
  if (caption) {
    throw UsageError(with_options(
        "it is given twice; for several lines, put a line break in one text, and for a text at "
        "each side, use {top-caption} with {caption}"));
  }
  if (text.size() > kMostTextBytes)
    throw UsageError("the text has more than " + count_of(kMostTextBytes, "byte"));
  PlainText plain = to_plain_text(text);
  if (!plain.guess.empty()) warnings_.push_back(with_options(option) + ": " + plain.guess);
  caption = std::move(plain.text);
}

Options TextFlags::options() {
  return {{"--caption", "TEXT",
           "draw this text in white with a dark outline; it wraps and shrinks to fit",
           [this](Text text) { take_caption("{caption}", text, caption_); }},
          {"--top-caption", "TEXT", "draw a second caption, at the top",
           [this](Text text) { take_caption("{top-caption}", text, top_caption_); }},
          {"--caption-at", "top|bottom",
           "where the caption goes; the default is bottom, or top if there are --subtitles",
           [this](Text text) {
             caption_side_ = static_cast<TextSide>(parse_choice(text, "top|bottom"));
           }},
          {"--subtitles", "FILE",
           "draw the subtitles of this SRT or WebVTT file, whose times refer to the input",
           [this](Text text) { subtitle_file_ = text; }},
          {"--font", "FILE",
           "the font of captions and subtitles: a TrueType or OpenType file, or the name of an "
           "installed font such as Impact; the default is the system's bold sans-serif",
           [this](Text text) { font_ = text; }}};
}

void TextFlags::check_sides() const {
  if (caption_side_ && !caption_) throw UsageError(with_options("{caption-at} needs {caption}"));
  if (!top_caption_) return;
  if (caption_side_ == TextSide::top)
    throw UsageError(with_options("{top-caption} takes the top, so {caption-at} cannot"));
  if (caption_ && subtitle_file_)
    throw UsageError(
        with_options("{top-caption} and {caption} leave no side free for {subtitles}"));
}

void TextFlags::settle(TextEdges edges) {
  check_sides();
  if (font_ && !draws())
    throw UsageError(with_options("{font} needs {caption}, {top-caption} or {subtitles}"));
  if (!draws()) return;
  if (subtitle_file_) {
    Subtitles subtitles = read_subtitles(*subtitle_file_);
    cues_ = std::move(subtitles.cues);
    for (const std::string& warning : subtitles.warnings)
      warnings_.push_back(input_name(*subtitle_file_) + ": " + warning);
  }
  edges_ = edges;
  typesetter_ =
      std::make_shared<Typesetter>(font_ ? std::optional(read_font(*font_)) : std::nullopt);
}

std::vector<Overlay> TextFlags::overlays(Notices& notices) const {
  std::vector<Overlay> all;
  // The job copies each picture at once, so one at a time is held, however many cues there are.
  const auto picture = std::make_shared<Picture>();
  const auto add = [&](std::string_view text, TextStyle style, double start_ms, double end_ms) {
    const auto draw = [=, this, &notices](std::uint32_t width, std::uint32_t height) {
      *picture = typesetter_->draw(text, style, {0, 0, width, height}, notices);
      return picture->view();
    };
    all.push_back({draw, style.side == TextSide::top ? "top" : "bottom", start_ms, end_ms});
  };
  const bool shares_canvas = top_caption_ && (caption_ || subtitle_file_);
  if (top_caption_) add(*top_caption_, {TextSide::top, 1, edges_, shares_canvas}, 0, 0);
  if (caption_) {
    const TextSide side = caption_side_.value_or(cues_.empty() ? TextSide::bottom : TextSide::top);
    add(*caption_, {side, 1, edges_, shares_canvas}, 0, 0);
  }
  const TextSide free_side = caption_side_ == TextSide::bottom ? TextSide::top : TextSide::bottom;
  const TextStyle style{free_side, kSubtitleScale, edges_, shares_canvas};
  for (const Subtitle& cue : cues_) add(cue.text, style, cue.start_ms, cue.end_ms);
  return all;
}

std::string TextFlags::warning_for_no_cue() const {
  return input_name(subtitle_file_.value_or("")) +
         ": no cue falls in the clip, so none is drawn; they run from " +
         seconds(cues_.front().start_ms) + " to " + seconds(cues_.back().end_ms) +
         " of the input's own time";
}

}  // namespace gifwright::tools
