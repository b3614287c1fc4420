#include "rewrite/copy_blocks.hpp"

#include <gifwright/reader.hpp>
#include <gifwright/writer.hpp>

#include "format/syntax.hpp"
#include "frame/bounded_sink.hpp"
#include "frame/difference.hpp"

namespace gifwright {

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

WrittenGif copy_blocks(const GifInput& input, const Sink& sink, const EncodePlan& plan,
                       const BlockEdits& edits, bool finds_damage) {
  GifSequence& gif = *input.gifs[0];
  const Info& info = gif.outline().info;
  Clock clock(plan.timing);
  const std::vector delays_ms =
      edits.retimes ? delays_to_store(input.frames, clock) : std::vector<std::uint32_t>{};
  WrittenGif report{{info.width, info.height, info.frame_count}, clock.counts()};

  const bool drops_index = declares_needless_transparency(gif, plan.pictures.limits);
  Reader reader({.limits = plan.pictures.limits});
  BoundedSink counted(sink);
  Writer writer(counted.sink());
  for (SourceCursor cursor(gif.source()); cursor.advance(reader) == Step::ready;) {
    Block block = reader.block();
    if (auto* screen = std::get_if<Screen>(&block)) {
      if (plan.file.plays != 1 || edits.retimes || !edits.comments.empty()) {
        screen->version = Version::gif89a;
      }
      check(writer.write(block));
      // The last loop block counts, wherever it stands, and ours goes first.
      check(writer.write_plays(plan.file.plays));
      for (const std::string& comment : edits.comments) check(writer.write_comment(comment));
    } else if (auto* image = std::get_if<Image>(&block)) {
      if (finds_damage && !reader.decode()) check(reader.status());
      if (drops_index && reader.info().frame_count == 1 && image->control)
        image->control->transparent_index.reset();
      if (edits.retimes) {
        const std::uint32_t delay_ms = delays_ms.at(reader.info().frame_count - 1);
        if (!image->control && delay_ms != 0) image->control.emplace();
        if (image->control) image->control->delay_ms = delay_ms;
      }
      report.file.duration_ms += played_delay_ms(image->control.value_or(Control{}).delay_ms);
      check(writer.write(block));
    } else if (!edits.strips && std::get<Extension>(block).kind != ExtensionKind::loop) {
      check(writer.write(block));
    }
  }
  check(reader.status());
  check(writer.finish());
  gif.note(reader.findings());
  report.file.bytes = counted.size_bytes();
  return report;
}

}  // namespace gifwright
