#include "transform/intake.hpp"

#include <utility>

#include "base/bands.hpp"
#include "base/failure.hpp"
#include "base/pixels.hpp"
#include "base/text.hpp"
#include "decode/kernels.hpp"
#include "transform/turn.hpp"

namespace gifwright {
namespace {

/// What a window shows of `area`, measured from the window's corner.
Rect seen_through(const Rect& window, const Rect& area) {
  const Rect part = intersect(window, area);
  if (part.empty()) return {};
  return {part.left - window.left, part.top - window.top, part.width, part.height};
}

/// The color that a pixel has on a page of the color `under`, with its own alpha.
Pixel on_matte(Pixel pixel, Pixel under) {
  if (pixel >= kOpaqueBlack) return pixel;
  return (alpha(pixel) == 0 ? under : over(pixel, under)) & (pixel | ~kOpaqueBlack);
}

}  // namespace

void require_pixels(const ImageView& picture) {
  require(picture.pixels && picture.width > 0 && picture.height > 0, "the picture has no pixels");
  require(picture.stride_bytes >= picture.width * sizeof(Pixel),
          "the picture's stride is shorter than its rows");
}

void Intake::check_size(const ImageView& picture) const {
  require_pixels(picture);
  if (layout_ && layout_->input != rect_of(picture) && !plan_.geometry.fit) {
    fail({ErrorCode::invalid_argument,
          "the picture is " + dimensions(picture.width, picture.height) + ", but the first was " +
              dimensions(layout_->input.width, layout_->input.height),
          {},
          limit_.frames()});
  }
  limit_.admit_size("frame", picture.width, picture.height);
}

void Intake::skip(const ImageView& picture) {
  check_size(picture);
  limit_.admit_frame(0);
}

void Intake::lay_out(const ImageView& picture) {
  layout_ = Layout(picture.width, picture.height, plan_.geometry,
                   layout_ ? std::optional(layout_->canvas) : std::nullopt);
  limit_.admit_size("canvas", layout_->canvas.width, layout_->canvas.height);
  if (transparency().key_color)
    key_.emplace(as_input(*transparency().key_color), transparency().fuzz,
                 transparency().key_reach);
  kernel_choice_.emplace(plan_.geometry.filter, layout_->trimmed, layout_->placed);
  resizer_.reset();
  thin_shapes_.reset();
}

Intake::Part Intake::crop_key_and_turn(const ImageView& picture, const Rect& changed) {
  const Rect& crop = layout_->crop;
  Part part{part_of(picture, crop), seen_through(crop, changed)};
  if (key_) {
    part.changed = key_->update(part.view, part.changed);
    part.view = key_->result().view();
  }
  if (const Turn turn(crop.width, crop.height, plan_.geometry.rotation, plan_.geometry.flip);
      !turn.is_none()) {
    if (turned_.rect() != turn.bounds()) turned_.reshape(turn.bounds());
    const Rect place = turn.copy(part.view, part.changed, turned_);
    part = {turned_.view(), place};
  }
  return {part_of(part.view, layout_->trimmed), seen_through(layout_->trimmed, part.changed)};
}

/// Returns whether the resizer is new.
bool Intake::choose_resizer(const Part& source) {
  const Rect& from = layout_->trimmed;
  const Rect& to = layout_->placed;
  const ResizeKernel kernel = kernel_choice_->update(source.view, source.changed);
  if (resizer_ && resizer_->kernel() == kernel) return false;
  resizer_.emplace(from, to, kernel);
  if (kernel == ResizeKernel::hermite && (to.width < from.width || to.height < from.height) &&
      !transparency().background && !plan_.keeps_alpha) {
    thin_shapes_.emplace(from, to, transparency().least_alpha());
  }
  return true;
}

Intake::Part Intake::resize(const Part& source) {
  const Rect touched = resizer_->update(source.view, source.changed, pool_);
  const Picture& resized = resizer_->result();
  return {resized.view(), grown(touched, thin_shapes_ ? ThinShapes::kRadius : 0, resized.rect())};
}

const Picture& Intake::take(const ImageView& picture, Rect changed, PixelFormat format) {
  check_size(picture);
  const bool is_new =
      std::exchange(format_, format) != format || !layout_ || layout_->input != rect_of(picture);
  if (is_new) lay_out(picture);
  const Layout& layout = *layout_;

  Part source = crop_key_and_turn(picture, is_new ? layout.input : changed);
  if (layout.resizes() && choose_resizer(source)) source.changed = rect_of(source.view);
  limit_.admit_frame(
      std::max({source.changed.area(), resizer_ ? resizer_->work_pixels(source.changed) : 0,
                is_new || plan_.costs_whole_canvas ? layout.canvas.area() : 0}));
  const Part part = resizer_ ? resize(source) : source;
  const Rect area =
      is_new ? layout.canvas
             : Rect{layout.placed.left + part.changed.left, layout.placed.top + part.changed.top,
                    part.changed.width, part.changed.height};
  result_.reshape(area);
  if (is_new && layout.placed != layout.canvas) std::ranges::fill(result_.pixels(), padding());
  for_each_band(&pool_, part.changed, [&](const Rect& band) {
    flatten({part.view, band}, source.view);
  });
  if (format == PixelFormat::bgra) {
    const std::span<Pixel> pixels = result_.pixels();
    decode_kernels().to_bgra(reinterpret_cast<std::uint8_t*>(pixels.data()), pixels.data(),
                             pixels.size());
  }
  if (resizer_ && !plan_.block_colors.empty()) color_blocks();
  return result_;
}

void Intake::color_blocks() {
  const Rect& from = layout_->trimmed;
  const Rect& to = layout_->placed;
  const ResizeKernel kernel = resizer_->kernel();
  const bool is_pixel_art = kernel == ResizeKernel::nearest || kernel == ResizeKernel::area;
  if (!is_pixel_art || to.width < from.width || to.height < from.height) return;
  if (!block_colors_) block_colors_.emplace(plan_.block_colors, plan_.block_dither);
  // The `area` kernel blends the edges of its blocks, so there each pixel stands for itself.
  block_colors_->apply(result_, to, kernel == ResizeKernel::nearest ? from : to);
}

Pixel Intake::as_input(Color color) const {
  if (format_ == PixelFormat::bgra) std::swap(color.red, color.blue);
  return to_pixel(color);
}

/// What a transparent pixel would become.
Pixel Intake::padding() const {
  if (transparency().background) return as_input(*transparency().background);
  return transparency().least_alpha() == 0 ? as_input(transparency().matte.value_or(Color{}))
                                           : kTransparent;
}

void Intake::flatten(const Part& part, const ImageView& unresized) {
  const Rect& area = part.changed;
  const std::optional<Color> under =
      transparency().background ? transparency().background : transparency().matte;
  const Pixel matte = as_input(under.value_or(Color{}));
  const std::uint8_t threshold = transparency().background ? 0 : transparency().least_alpha();
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    Pixel* to = result_.at(layout_->placed.left + area.left, layout_->placed.top + y);
    const std::uint8_t* from = part.view.row(y) + area.left * sizeof(Pixel);
    const auto source = [&](std::uint32_t x) { return pixel_at(part.view, area.left + x, y); };
    if (plan_.keeps_alpha) {
      for (std::uint32_t x = 0; x < area.width; ++x) to[x] = alpha(source(x)) == 0 ? 0 : source(x);
      continue;
    }
    if (under) {
      for (std::uint32_t x = 0; x < area.width; ++x) to[x] = on_matte(source(x), matte);
      from = reinterpret_cast<const std::uint8_t*>(to);
    }
    transform_kernels().threshold_alpha(to, from, threshold, area.width);
    for (std::uint32_t x = 0; thin_shapes_ && x < area.width; ++x) {
      if (to[x] == kTransparent && source(x) != kTransparent &&
          thin_shapes_->holds(unresized, resizer_->result(), area.left + x, y)) {
        to[x] = kOpaqueBlack | (under ? on_matte(source(x), matte) : source(x));
      }
    }
  }
}

}  // namespace gifwright
