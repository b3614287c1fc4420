#include "rewrite/copy_blocks.hpp"

#include <gifwright/reader.hpp>
#include <gifwright/writer.hpp>

#include "format/syntax.hpp"
#include "frame/bounded_sink.hpp"
#include "rewrite/retimer.hpp"

namespace gifwright {
namespace {

std::uint32_t with_pause(std::uint32_t stored_ms, std::uint32_t pause_ms) {
  const std::uint64_t delay_ms = played_delay_ms(stored_ms) + nearest_delay_ms(pause_ms);
  require(delay_ms <= kMaxDelayMs, "GIF cannot hold a delay over 655.35 s");
  return static_cast<std::uint32_t>(delay_ms);
}

}  // namespace

RewriteReport copy_blocks(GifSequence& gif, const Sink& sink, const RewriteSettings& settings,
                          bool finds_damage) {
  const Info& info = gif.outline().info;
  const bool has_pause = settings.end_pause_ms != 0;
  RewriteReport report{{{info.width, info.height, info.frame_count}}};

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
