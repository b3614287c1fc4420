#include "rewrite/inventory.hpp"

#include "base/failure.hpp"
#include "frame/difference.hpp"

namespace gifwright {

Inventory::Inventory(const RewriteInput& input, const RewriteSettings& settings) {
  TableSurvey survey;
  Picture shown;
  const auto take = [&](const ExactFrame& frame) {
    report_progress(settings.progress, 0, 0);  // Only so that the caller can cancel.
    const Picture& picture = frame.picture;
    const bool is_first = frames++ == 0;
    if (is_first) shown = Picture::transparent(picture.rect());
    const Rect changed = differing(shown, picture, frame.changed);
    const Rect vanished = vanishing(shown, picture, changed);
    changed_pixels += changed.area();
    has_transparency |= is_first ? gifwright::has_transparency(picture) : !vanished.empty();

    // Where pixels turn transparent, a disposal clears them, and others with them.
    shown.clear(vanished);
    const std::optional<ColorSet> colors = new_colors(shown, picture, changed);
    if (colors && !changed.empty()) survey.add(*colors, !is_first || has_transparency, changed);
    shown.copy_from(picture, changed);
    return true;
  };
  settings.begin_stage(Stage::surveying);
  play_exact_frames(input, settings, Detail::pictures, take, [](Bytes) {});
  global = survey.result();
}

}  // namespace gifwright
