#include "encode/intake.hpp"

#include <string>

#include "base/failure.hpp"
#include "format/syntax.hpp"
#include "frame/kernels.hpp"

namespace gifwright {
namespace {

std::string size_text(std::uint64_t width, std::uint64_t height) {
  return std::to_string(width) + "x" + std::to_string(height);
}

/// `side` times `to` over `from`, rounded, and at least 1.
std::uint64_t scaled(std::uint64_t side, std::uint64_t to, std::uint64_t from) {
  return std::max<std::uint64_t>((side * to + from / 2) / from, 1);
}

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

}  // namespace

void Intake::set_up(const ImageView& first) {
  budget_.admit_size("frame", first.width, first.height);
  input_ = {0, 0, first.width, first.height};
  crop_ = options_.crop.value_or(input_);
  if (crop_.empty() || intersect(crop_, input_) != crop_) {
    fail({ErrorCode::invalid_argument,
          "the crop does not lie within the picture of " + size_text(first.width, first.height)});
  }
  std::uint64_t width = options_.width;
  std::uint64_t height = options_.height;
  if (width == 0) width = height == 0 ? crop_.width : scaled(crop_.width, height, crop_.height);
  if (height == 0) height = scaled(crop_.height, width, crop_.width);
  if (width > kMaxSide || height > kMaxSide) {
    fail({ErrorCode::invalid_argument, "GIF cannot hold " + size_text(width, height) +
                                           " pixels: resize or crop to at most 65535 a side"});
  }
  output_ = {0, 0, static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)};
  budget_.admit_size("canvas", output_.width, output_.height);
  if (width != crop_.width || height != crop_.height) {
    resizer_.emplace(crop_.width, crop_.height, output_.width, output_.height);
  }
}

const Picture& Intake::take(const ImageView& picture, std::optional<Rect> changed) {
  require(picture.pixels && picture.width > 0 && picture.height > 0, "the picture has no pixels");
  require(picture.stride_bytes >= picture.width * sizeof(Pixel),
          "the picture's stride is shorter than its rows");
  if (frames() == 0) {
    set_up(picture);
    changed.reset();
  }
  if (picture.width != input_.width || picture.height != input_.height) {
    fail({ErrorCode::invalid_argument,
          "the picture is " + size_text(picture.width, picture.height) + ", but the first was " +
              size_text(input_.width, input_.height),
          {},
          frames()});
  }

  const ImageView cropped{picture.row(crop_.top) + crop_.left * sizeof(Pixel), crop_.width,
                          crop_.height, picture.stride_bytes};
  Rect area = intersect(changed.value_or(crop_), crop_);
  if (!area.empty()) area = {area.left - crop_.left, area.top - crop_.top, area.width, area.height};
  const Rect affected = resizer_ ? resizer_->affected_by(area) : area;
  budget_.admit_frame(options_.full_frames ? output_.area()
                                           : std::max(area.area(), affected.area()));

  result_.reshape(affected);
  if (resizer_) resizer_->resize(cropped, result_, pool_);
  for (std::uint32_t y = affected.top; y < affected.bottom(); ++y) {
    flatten_row(resizer_ ? result_.view().row(y - affected.top)
                         : cropped.row(y) + affected.left * sizeof(Pixel),
                y);
  }
  return result_;
}

void Intake::flatten_row(const std::uint8_t* from, std::uint32_t y) {
  const Rect& area = result_.rect();
  Pixel* to = result_.at(area.left, y);
  if (options_.matte) {
    for (std::size_t x = 0; x < area.width; ++x) {
      to[x] = on_matte(load<Pixel>(from + x * sizeof(Pixel)), to_pixel(*options_.matte));
    }
    from = reinterpret_cast<const std::uint8_t*>(to);
  }
  frame_kernels().threshold_alpha(to, from, options_.alpha_threshold, area.width);
}

}  // namespace gifwright
