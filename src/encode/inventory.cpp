#include "encode/inventory.hpp"

#include <gifwright/probe.hpp>

#include "decode/player.hpp"
#include "encode/patch.hpp"
#include "format/findings.hpp"
#include "format/input.hpp"

namespace gifwright {

Inventory::Inventory(const Source& gif, const Limits& limits) {
  check(probe(gif, info, limits));  // Refuses a file over a limit before any work is spent on it.

  TableSurvey survey;
  Player player({.limits = limits, .seekable = false});
  Picture shown = Picture::transparent({0, 0, info.width, info.height});
  SourceCursor cursor(gif);
  while (cursor.advance(player) == Step::ready) {
    const Frame& frame = player.frame();
    const Picture& picture = player.canvas().picture();
    const bool is_first = frame.number == 0;
    const Rect changed = differing(shown, picture, frame.changed);
    const Disposal disposal = effective(frame.disposal);
    known.work += changed.area();
    known.has_transparency |=
        is_first ? has_transparency(picture) : !vanishing(shown, picture, changed).empty();
    known.restores |= disposal == Disposal::previous;

    // Where pixels turn transparent, a disposal clears them, and others with them.
    shown.clear(vanishing(shown, picture, changed));
    const std::optional<ColorSet> colors = new_colors(shown, picture, changed);
    if (colors && !changed.empty()) survey.add(*colors, !is_first || known.has_transparency);
    shown.copy_from(picture, changed);
  }
  known.global = survey.result();
  aspect_ratio = player.store().screen().aspect_ratio;

  while (!cursor.read().empty()) continue;
  size_bytes = cursor.offset();
  constexpr std::uint64_t kWorkPerByte = 32;  // A code takes as long as so many pixels of a run.
  known.work += size_bytes * kWorkPerByte;
  damage = first_damage(player.store().findings().all());
}

}  // namespace gifwright
