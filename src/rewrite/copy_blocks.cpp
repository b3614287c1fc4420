#include "rewrite/copy_blocks.hpp"

#include <gifwright/reader.hpp>
#include <gifwright/writer.hpp>

#include "format/syntax.hpp"
#include "frame/bounded_sink.hpp"
#include "frame/difference.hpp"
#include "rewrite/retimer.hpp"

namespace gifwright {
namespace {

std::uint32_t with_pause(std::uint32_t stored_ms, std::uint32_t pause_ms) {
  const std::uint64_t delay_ms = played_delay_ms(stored_ms) + nearest_delay_ms(pause_ms);
  require(delay_ms <= kMaxDelayMs, "GIF cannot hold a delay over 655.35 s");
  return static_cast<std::uint32_t>(delay_ms);
}

}  // namespace

bool declares_needless_transparency(GifSequence& gif, const Limits& limits) {
  const std::uint32_t frame_count = gif.outline().info.frame_count;
  if (frame_count < 2) return false;
  // Only the first frame and those that follow a disposal can bring transparency, so the pictures
  // are looked at up to the last of those.
  std::uint32_t last_to_look_at = 0;
  Reader reader({.limits = limits});
  for (SourceCursor cursor(gif.source()); cursor.advance(reader) == Step::ready;) {
    const auto* image = std::get_if<Image>(&reader.block());
    if (!image) continue;
    const Control control = image->control.value_or(Control{});
    const std::uint32_t count = reader.info().frame_count;
    if (count == 1 && (!control.transparent_index || image->rect.empty())) return false;
    if (effective(control.disposal) != Disposal::keep) last_to_look_at = count;
  }
  check(reader.status());
  bool is_opaque = true;
  gif.play_all({[&](const TimedFrame& frame) {
    is_opaque = !has_transparency(*frame.gif->canvas);
    return is_opaque && frame.gif->number < last_to_look_at;
  }});
  return is_opaque;
}

RewriteReport copy_blocks(GifSequence& gif, const Sink& sink, const RewriteSettings& settings,
                          bool finds_damage) {
  const Info& info = gif.outline().info;
  const bool has_pause = settings.end_pause_ms != 0;
  RewriteReport report{{{info.width, info.height, info.frame_count}}};

  const bool drops_index = declares_needless_transparency(gif, settings.limits);
  Retimer retimer(settings);
  Reader reader({.limits = settings.limits});
  BoundedSink counted(sink);
  Writer writer(counted.sink());
  for (SourceCursor cursor(gif.source()); cursor.advance(reader) == Step::ready;) {
    Block block = reader.block();
    if (auto* screen = std::get_if<Screen>(&block)) {
      if (settings.plays != 1 || retimer.active() || has_pause || !settings.comments.empty()) {
        screen->version = Version::gif89a;
      }
      check(writer.write(block));
      // The last loop block counts, wherever it stands, and ours goes first.
      check(writer.write_plays(settings.plays));
      for (const std::string& comment : settings.comments) check(writer.write_comment(comment));
    } else if (auto* image = std::get_if<Image>(&block)) {
      if (finds_damage && !reader.decode()) check(reader.status());
      if (drops_index && reader.info().frame_count == 1 && image->control)
        image->control->transparent_index.reset();
      const bool pauses = has_pause && reader.info().frame_count == info.frame_count;
      if (retimer.active() || pauses) {
        Control& control = image->control ? *image->control : image->control.emplace();
        control.delay_ms = retimer.next_delay_ms(control.delay_ms);
        if (pauses) control.delay_ms = with_pause(control.delay_ms, settings.end_pause_ms);
      }
      report.file.duration_ms += played_delay_ms(image->control.value_or(Control{}).delay_ms);
      check(writer.write(block));
    } else if (!settings.strip && std::get<Extension>(block).kind != ExtensionKind::loop) {
      check(writer.write(block));
    }
  }
  check(reader.status());
  check(writer.finish());
  gif.note(reader.findings());
  report.file.bytes = counted.size_bytes();
  report.slowed_frames = retimer.slowed_frames();
  return report;
}

}  // namespace gifwright
