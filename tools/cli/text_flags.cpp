#include "cli/text_flags.hpp"

#include "base/values.hpp"
#include "formats/text/plain_text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::size_t kMostSubtitleBytes = 16'000'000;
/// A collection of Chinese fonts has over 100 MB.
constexpr std::size_t kMostFontBytes = 256'000'000;
constexpr double kSubtitleScale = 0.72;

std::vector<Cue> read_subtitles(const std::string& path, Notices& notices) {
  const InputFile input(path, InputFile::Reading::once);
  const std::string bytes = read_small_file(input, kMostSubtitleBytes, "a file of subtitles");
  std::vector<Cue> cues = parse_subtitles(to_plain_text(bytes), input.name());
  if (is_in_unknown_code_page(bytes)) {
    notices.warn(
        input.name() +
        ": it is read as Windows-1252, but seems to be in another code page; save it as UTF-8");
  }
  return cues;
}

Font read_font(const std::string& path) {
  const InputFile input(path, InputFile::Reading::once);
  return {input.name(), read_small_file(input, kMostFontBytes, "a font")};
}

}  // namespace

Options TextFlags::options() {
  const auto take_caption = [this](Text text) {
    if (caption_)
      throw UsageError("it is given twice; for several lines, put a line break in one text");
    if (text.size() > kMostTextBytes)
      throw UsageError("the text has more than " + count_of(kMostTextBytes, "byte"));
    caption_ = to_plain_text(text);
  };
  return {
      {"--caption", "TEXT",
       "draw this text, white with a dark outline, sized to the output and wrapped", take_caption},
      {"--caption-at", "top|bottom", "default bottom, or top with --subtitles",
       [this](Text text) {
         caption_side_ = static_cast<TextSide>(parse_choice(text, "top|bottom"));
       }},
      {"--subtitles", "FILE", "draw these subtitles: SRT or WebVTT, in the input's own time",
       [this](Text text) { subtitle_file_ = text; }},
      {"--font", "FILE",
       "a TrueType or OpenType font for them, in place of the system's bold sans-serif",
       [this](Text text) { font_file_ = text; }}};
}

void TextFlags::settle(TextEdges edges, Notices& notices) {
  if (caption_side_ && !caption_) throw UsageError("--caption-at needs --caption");
  if (font_file_ && !draws()) throw UsageError("--font needs --caption or --subtitles");
  if (!draws()) return;
  if (subtitle_file_) cues_ = read_subtitles(*subtitle_file_, notices);
  edges_ = edges;
  typesetter_ = std::make_shared<Typesetter>(font_file_ ? std::optional(read_font(*font_file_))
                                                        : std::nullopt);
}

std::vector<Overlay> TextFlags::overlays(Notices& notices) const {
  std::vector<Overlay> all;
  // The job copies each picture at once, so one at a time is held, however many cues there are.
  const auto picture = std::make_shared<Picture>();
  const auto add = [&](std::string_view text, TextStyle style, double start_ms, double end_ms) {
    const auto draw = [this, &notices, picture, text, style](std::uint32_t width,
                                                             std::uint32_t height) {
      *picture = typesetter_->draw(text, style, {0, 0, width, height}, notices);
      return picture->view();
    };
    all.push_back({draw, style.side == TextSide::top ? "top" : "bottom", start_ms, end_ms});
  };
  if (caption_)
    add(*caption_,
        {caption_side_.value_or(cues_.empty() ? TextSide::bottom : TextSide::top), 1, edges_}, 0,
        0);
  const TextSide free_side = caption_side_ == TextSide::bottom ? TextSide::top : TextSide::bottom;
  for (const Cue& cue : cues_)
    add(cue.text, {free_side, kSubtitleScale, edges_}, cue.start_ms, cue.end_ms);
  return all;
}

}  // namespace gifwright::tools
