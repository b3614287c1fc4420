#include <gifwright/edit.hpp>
#include <gifwright/reader.hpp>
#include <gifwright/writer.hpp>

#include <cmath>

#include "format/findings.hpp"
#include "format/input.hpp"
#include "format/syntax.hpp"
#include "rewrite/census.hpp"
#include "rewrite/join.hpp"
#include "rewrite/retimer.hpp"
#include "rewrite/running_order.hpp"

namespace gifwright {
namespace {

bool changes_pictures(const PictureEdits& edits) {
  // This names every field, so a new one does not compile until it has been thought of here.
  const auto& [selection, crop, rotation, flip, background, fit, effort, threads, progress,
               reserved] = edits;
  return !selects_all(selection) || crop || rotation != Rotation::none || flip != Flip::none ||
         background;
}

std::uint32_t with_pause(std::uint32_t stored_ms, std::uint32_t pause_ms) {
  const std::uint64_t delay_ms = played_delay_ms(stored_ms) + nearest_delay_ms(pause_ms);
  require(delay_ms <= kMaxDelayMs, "GIF cannot hold a delay over 655.35 s");
  return static_cast<std::uint32_t>(delay_ms);
}

/// Copies block by block. Pixels are decoded only to find damage, if that is wanted.
EditReport copy_blocks(const Source& gif, const Sink& sink, const EditOptions& options,
                       bool find_damage) {
  require(options.speed > 0 && std::isfinite(options.speed), "the speed must be above 0");
  // The last loop block counts, wherever it stands, and ours goes first.
  const Census census(gif, options.limits);
  const std::uint32_t plays = options.plays.value_or(census.info.plays);
  const bool has_pause = options.end_pause_ms != 0;
  Retimer retimer(options);
  Reader reader({.limits = options.limits});
  Writer writer(sink);
  for (SourceCursor cursor(gif); cursor.advance(reader) == Step::ready;) {
    Block block = reader.block();
    if (auto* screen = std::get_if<Screen>(&block)) {
      if (plays != 1 || retimer.active() || has_pause || !options.comments.empty()) {
        screen->version = Version::gif89a;
      }
      check(writer.write(block));
      check(writer.write_plays(plays));
      for (const std::string_view comment : options.comments) check(writer.write_comment(comment));
    } else if (auto* image = std::get_if<Image>(&block)) {
      if (find_damage && !reader.decode()) check(reader.status());
      const bool pauses = has_pause && reader.info().frame_count == census.info.frame_count;
      if (retimer.active() || pauses) {
        Control& control = image->control ? *image->control : image->control.emplace();
        control.delay_ms = retimer.next_delay_ms(control.delay_ms);
        if (pauses) control.delay_ms = with_pause(control.delay_ms, options.end_pause_ms);
      }
      check(writer.write(block));
    } else if (!options.strip && std::get<Extension>(block).kind != ExtensionKind::loop) {
      check(writer.write(block));
    }
  }
  check(reader.status());
  check(writer.finish());
  return {retimer.slowed_frames(), first_damage(reader.findings()), census.unread_bytes};
}

}  // namespace

Status edit(const Source& gif, const Sink& sink, const EditOptions& options,
            EditReport* report) noexcept {
  return guarded([&] {
    const EditReport result = options.pictures && changes_pictures(*options.pictures)
                                  ? join_pictures({&gif, 1}, sink, options)
                                  : copy_blocks(gif, sink, options, report != nullptr);
    if (report) *report = result;
  });
}

}  // namespace gifwright
