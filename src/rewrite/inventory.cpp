#include "rewrite/inventory.hpp"

#include "frame/difference.hpp"

namespace gifwright {
namespace {

class InventoryTaker final : public PictureConsumer {
 public:
  explicit InventoryTaker(Inventory& inventory) : inventory_(inventory) {}

  void add(const Picture& picture, double /*duration_ms*/, const GifFrame* /*gif*/) override {
    const bool is_first = shown_.rect().empty();
    if (is_first) shown_ = Picture::transparent(picture.rect());
    const Rect changed = differing(shown_, picture, picture.rect());
    const Rect vanished = vanishing(shown_, picture, changed);
    inventory_.changed_pixels += changed.area();
    inventory_.has_transparency |= is_first ? has_transparency(picture) : !vanished.empty();

    // Where pixels turn transparent, a disposal clears them, and others with them.
    shown_.clear(vanished);
    const std::optional<ColorSet> colors = new_colors(shown_, picture, changed);
    if (colors && !changed.empty())
      survey.add(*colors, !is_first || inventory_.has_transparency, changed);
    shown_.copy_from(picture, changed);
  }

  TableSurvey survey;

 private:
  Inventory& inventory_;
  Picture shown_;
};

}  // namespace

Inventory::Inventory(Sequence& frames, const EncodePlan& plan, const RunContext& context) {
  context.progress.begin(Stage::surveying);
  InventoryTaker taker(*this);
  taker.consume(frames, plan.timing, plan.pictures, context.pool);
  global = taker.survey.result();
}

}  // namespace gifwright
