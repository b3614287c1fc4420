#include "rewrite/inventory.hpp"

#include "base/failure.hpp"
#include "frame/difference.hpp"

namespace gifwright {

Inventory::Inventory(const Sequence& sequence, const Progress& progress) {
  TableSurvey survey;
  Picture shown;
  sequence({[&](const Shot& shot) {
    report_progress(progress, 0, 0);
    const Picture& picture = shot.picture;
    const bool is_first = frames++ == 0;
    if (is_first) shown = Picture::transparent(picture.rect());
    const Rect changed = differing(shown, picture, shot.changed);
    const Rect vanished = vanishing(shown, picture, changed);
    changed_pixels += changed.area();
    has_transparency |= is_first ? gifwright::has_transparency(picture) : !vanished.empty();

    // Where pixels turn transparent, a disposal clears them, and others with them.
    shown.clear(vanished);
    const std::optional<ColorSet> colors = new_colors(shown, picture, changed);
    if (colors && !changed.empty()) survey.add(*colors, !is_first || has_transparency, changed);
    shown.copy_from(picture, changed);
    return true;
  }});
  global = survey.result();
}

}  // namespace gifwright
