#include "transform/intake.hpp"

#include <utility>

#include "base/failure.hpp"
#include "color/color_set.hpp"
#include "decode/kernels.hpp"
#include "frame/kernels.hpp"
#include "transform/turn.hpp"

namespace gifwright {
namespace {

/// Blends in sRGB values, as a browser would lay the picture on a page of that color.
Pixel on_matte(Pixel pixel, Pixel matte) {
  const Pixel alpha = pixel >> 24;
  Pixel blended = pixel & kOpaqueBlack;
  for (const unsigned shift : {0U, 8U, 16U}) {
    const Pixel sum = (pixel >> shift & 0xFF) * alpha + (matte >> shift & 0xFF) * (255 - alpha);
    blended |= (sum + 127) / 255 << shift;
  }
  return blended;
}

ImageView window_of(const ImageView& view, const Rect& window) {
  return {view.row(window.top) + window.left * sizeof(Pixel), window.width, window.height,
          view.stride_bytes};
}

/// What a window shows of `area`, measured from the window's corner.
Rect seen_through(const Rect& window, const Rect& area) {
  const Rect part = intersect(window, area);
  if (part.empty()) return {};
  return {part.left - window.left, part.top - window.top, part.width, part.height};
}

Rect grown(const Rect& rect, std::uint32_t by, const Rect& bounds) {
  if (rect.empty()) return {};
  const std::uint32_t left = rect.left - std::min(rect.left, by);
  const std::uint32_t top = rect.top - std::min(rect.top, by);
  return intersect({left, top, rect.right() + by - left, rect.bottom() + by - top}, bounds);
}

bool has_few_colors(const ImageView& view, const Rect& area) {
  ColorSet colors;
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    for (std::uint32_t x = area.left; x < area.right(); ++x) {
      const auto pixel = load<Pixel>(view.row(y) + x * sizeof(Pixel));
      if (pixel >> 24 != 0 && !colors.insert(pixel)) return false;
    }
  }
  return true;
}

}  // namespace

/// Returns whether the layout is new.
bool Intake::lay_out(const ImageView& picture) {
  if (layout_ && layout_->input == Rect{0, 0, picture.width, picture.height}) return false;
  if (layout_ && !options_.fit) {
    fail({ErrorCode::invalid_argument,
          "the picture is " + size_text(picture.width, picture.height) + ", but the first was " +
              size_text(layout_->input.width, layout_->input.height),
          {},
          frames()});
  }
  budget_.admit_size("frame", picture.width, picture.height);
  layout_ = Layout(picture.width, picture.height, options_,
                   layout_ ? std::optional(layout_->canvas) : std::nullopt);
  budget_.admit_size("canvas", layout_->canvas.width, layout_->canvas.height);
  filter_ = options_.filter;
  resizer_.reset();
  thin_shapes_.reset();
  return true;
}

Intake::Part Intake::crop_and_turn(const ImageView& picture, const Rect& changed) {
  const Rect& crop = layout_->crop;
  Part part{window_of(picture, crop), seen_through(crop, changed)};
  if (const Turn turn(crop.width, crop.height, options_.rotation, options_.flip); !turn.is_none()) {
    if (turned_.rect() != turn.bounds()) turned_.reshape(turn.bounds());
    const Rect place = turn.copy(part.view, part.changed, turned_);
    part = {turned_.view(), place};
  }
  return {window_of(part.view, layout_->trimmed), seen_through(layout_->trimmed, part.changed)};
}

/// Returns whether the resizer is new. Going from nearest to smooth, but never back, keeps a video
/// that starts with a plain frame from passing for pixel art.
bool Intake::choose_resizer(const Part& source) {
  const Rect& from = layout_->trimmed;
  const Rect& to = layout_->placed;
  if (filter_ == Filter::automatic && (to.width % from.width != 0 || to.height % from.height != 0 ||
                                       !has_few_colors(source.view, source.changed))) {
    filter_ = Filter::smooth;
    resizer_.reset();
  }
  if (resizer_) return false;
  const bool smooth = filter_ == Filter::smooth;
  resizer_.emplace(from.width, from.height, to.width, to.height,
                   smooth ? Resizer::Kernel::catmull_rom : Resizer::Kernel::nearest);
  if (smooth && (to.width < from.width || to.height < from.height) && !options_.background) {
    thin_shapes_.emplace(from, to, options_.alpha_threshold);
  }
  return true;
}

const Picture& Intake::take(const ImageView& picture, std::optional<Rect> changed,
                            PixelFormat format) {
  require(picture.pixels && picture.width > 0 && picture.height > 0, "the picture has no pixels");
  require(picture.stride_bytes >= picture.width * sizeof(Pixel),
          "the picture's stride is shorter than its rows");
  if (std::exchange(format_, format) != format) changed.reset();
  bool anew = lay_out(picture);
  const Layout& layout = *layout_;
  const Part source = crop_and_turn(picture, anew || !changed ? layout.input : *changed);
  if (layout.resizes()) anew |= choose_resizer(source);

  // Measured from the corner of the place on the canvas.
  const Rect whole{0, 0, layout.placed.width, layout.placed.height};
  Rect area = resizer_ ? resizer_->affected_by(source.changed) : source.changed;
  if (thin_shapes_) area = grown(area, ThinShapes::kRadius, whole);
  if (anew) area = whole;
  budget_.admit_frame(std::max({source.changed.area(), resizer_ ? resizer_->work_pixels(area) : 0,
                                (anew || options_.full_frames ? layout.canvas : area).area()}));

  result_.reshape(anew ? layout.canvas
                       : Rect{layout.placed.left + area.left, layout.placed.top + area.top,
                              area.width, area.height});
  if (anew && layout.placed != layout.canvas) std::ranges::fill(result_.pixels(), padding());
  if (resizer_) {
    draw_resized(source.view, area);
  } else {
    for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
      flatten_row(source.view.row(y) + area.left * sizeof(Pixel), area, y);
    }
  }
  if (format == PixelFormat::bgra) {
    const std::span<Pixel> pixels = result_.pixels();
    decode_kernels().to_bgra(reinterpret_cast<std::uint8_t*>(pixels.data()), pixels.data(),
                             pixels.size());
  }
  return result_;
}

Pixel Intake::as_input(Color color) const {
  if (format_ == PixelFormat::bgra) std::swap(color.red, color.blue);
  return to_pixel(color);
}

/// What a transparent pixel would become.
Pixel Intake::padding() const {
  if (options_.background) return as_input(*options_.background);
  return options_.alpha_threshold == 0 ? as_input(options_.matte.value_or(Color{})) : kTransparent;
}

void Intake::draw_resized(const ImageView& source, const Rect& area) {
  const Rect& placed = layout_->placed;
  resized_.reshape(
      grown(area, thin_shapes_ ? ThinShapes::kRadius : 0, {0, 0, placed.width, placed.height}));
  resizer_->resize(source, resized_, pool_);
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    const Pixel* from = resized_.at(area.left, y);
    flatten_row(reinterpret_cast<const std::uint8_t*>(from), area, y);
    if (!thin_shapes_) continue;
    Pixel* to = result_.at(placed.left + area.left, placed.top + y);
    for (std::uint32_t x = 0; x < area.width; ++x) {
      if (to[x] == kTransparent && from[x] != kTransparent &&
          thin_shapes_->holds(source, resized_, area.left + x, y)) {
        to[x] = kOpaqueBlack |
                (options_.matte ? on_matte(from[x], as_input(*options_.matte)) : from[x]);
      }
    }
  }
}

void Intake::flatten_row(const std::uint8_t* from, const Rect& area, std::uint32_t y) {
  Pixel* to = result_.at(layout_->placed.left + area.left, layout_->placed.top + y);
  if (const std::optional<Color> under =
          options_.background ? options_.background : options_.matte) {
    for (std::size_t x = 0; x < area.width; ++x) {
      to[x] = on_matte(load<Pixel>(from + x * sizeof(Pixel)), as_input(*under));
    }
    from = reinterpret_cast<const std::uint8_t*>(to);
  }
  frame_kernels().threshold_alpha(to, from, options_.background ? 0 : options_.alpha_threshold,
                                  area.width);
}

}  // namespace gifwright
