#include "transform/overlays.hpp"

#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "base/text.hpp"
#include "base/values.hpp"
#include "transform/intake.hpp"

namespace gifwright {
namespace {

constexpr std::string_view kPlaces =
    "top-left|top|top-right|left|center|right|bottom-left|bottom|bottom-right";
/// The margin is the canvas' shorter side over this.
constexpr std::uint32_t kMarginsPerSide = 40;

}  // namespace

OverlayPlace::OverlayPlace(std::string_view text) {
  if (!text.starts_with('+')) {
    cell_ = parse_choice(text, kPlaces);
    return;
  }
  const std::vector parts = split(text.substr(1), '+');
  if (parts.size() != 2) refuse_value(text, "a place such as +10+20 or top-left");
  offset_ = {parse_as<std::uint16_t>(parts[0]), parse_as<std::uint16_t>(parts[1])};
}

std::pair<std::int64_t, std::int64_t> OverlayPlace::corner(const Rect& size,
                                                           const Rect& canvas) const {
  if (offset_) return {offset_->left, offset_->top};
  const auto along = [&](std::size_t third, std::int64_t room) {
    const std::int64_t margin = std::clamp<std::int64_t>(
        room / 2, 0, std::min(canvas.width, canvas.height) / kMarginsPerSide);
    return std::array{margin, room / 2, room - margin}[third];
  };
  return {along(cell_ % 3, std::int64_t{canvas.width} - size.width),
          along(cell_ / 3, std::int64_t{canvas.height} - size.height)};
}

ImageView draw_layer(const Layer& layer, const Rect& canvas, std::size_t frame) {
  if (layer.animation) return layer.animation->pictures[frame].view();
  const std::optional<ImageView> view = call_back(layer.overlay.draw, canvas.width, canvas.height);
  if (!view) fail({ErrorCode::callback_failed, "an overlay could not be drawn"});
  if (rect_of(*view).empty()) return {};
  require(view->pixels && view->stride_bytes >= view->width * sizeof(Pixel),
          "an overlay has no pixels, or a stride that is shorter than its rows");
  return *view;
}

/// The part of it that lies on the canvas.
Picture Overlays::placed(const Layer& layer, std::size_t frame) const {
  const Rect& canvas = bare_.rect();
  ImageView view = draw_layer(layer, canvas, frame);
  if (rect_of(view).empty()) return {};
  const OverlayPlace place(layer.overlay.place);
  const auto by_share =
      static_cast<std::uint32_t>(std::ceil(layer.width.share * canvas.width - 0.5));
  const PicturePlan sizing{
      .geometry = {.width = layer.width.share > 0 ? std::max(by_share, 1U) : layer.width.pixels,
                   .max_width = place.is_exact() ? 0 : canvas.width,
                   .max_height = place.is_exact() ? 0 : canvas.height},
      .keeps_alpha = true,
      .limits = plan_.limits};
  Intake intake(sizing, pool_);
  view = intake.take(view, rect_of(view)).view();
  const auto [left, top] = place.corner(rect_of(view), canvas);
  const auto above_zero = [](std::int64_t value) {
    return static_cast<std::uint32_t>(std::max<std::int64_t>(value, 0));
  };
  const Rect area =
      intersect(canvas, {above_zero(left), above_zero(top), view.width - above_zero(-left),
                         view.height - above_zero(-top)});
  if (area.empty()) return {};
  return picture_of(part_of(view, {above_zero(-left), above_zero(-top), area.width, area.height}),
                    area.left, area.top);
}

/// Returns the bounds of the layers that have come, gone or moved on.
Rect Overlays::update_layers(const OverlayTime& time) {
  Rect changed;
  for (std::size_t i = 0; i < plan_.overlays.size(); ++i) {
    const Layer& layer = plan_.overlays[i];
    const bool is_due = time.input_ms >= layer.overlay.start_ms &&
                        (layer.overlay.end_ms == 0 || time.input_ms < layer.overlay.end_ms);
    const std::size_t frame = layer.animation ? layer.animation->frame_at(time.result_ms) : 0;
    if (const auto shown = shown_.find(i); shown != shown_.end()) {
      if (is_due && shown->second.frame == frame) continue;
      changed = unite(changed, shown->second.picture.rect());
      shown_.erase(shown);
    }
    if (!is_due) continue;
    const auto added = shown_.emplace(i, ShownLayer{frame, placed(layer, frame)}).first;
    changed = unite(changed, added->second.picture.rect());
  }
  return changed;
}

const Picture& Overlays::apply(const Picture& part, const OverlayTime& time) {
  if (plan_.overlays.empty()) return part;
  if (bare_.rect().empty()) bare_.reshape(part.rect());
  bare_.paste(part);

  const Rect changed = unite(part.rect(), update_layers(time));
  result_.reshape(changed);
  result_.copy_from(bare_, changed);
  const std::uint8_t threshold = std::max<std::uint8_t>(plan_.transparency.least_alpha(), 1);
  for (const auto& [number, layer] : shown_) {
    const Picture& picture = layer.picture;
    const Rect area = intersect(changed, picture.rect());
    for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
      for (std::uint32_t x = area.left; x < area.right(); ++x) {
        if (alpha(*picture.at(x, y)) == 0) continue;
        Pixel& pixel = *result_.at(x, y);
        pixel = over(*picture.at(x, y), pixel);
        if (plan_.keeps_alpha) continue;
        pixel = alpha(pixel) < threshold ? kTransparent : pixel | kOpaqueBlack;
      }
    }
  }
  return result_;
}

}  // namespace gifwright
