#include "qt/handler.hpp"

#include <gifwright/encoder.hpp>

#include <QColorSpace>
#include <QImage>

namespace gifwright::qt {
namespace {

QSize size_of(const Info& info) {
  return {static_cast<int>(info.width), static_cast<int>(info.height)};
}

QImage::Format format_of(const Info& info) {
  return info.may_be_transparent ? QImage::Format_ARGB32 : QImage::Format_RGB32;
}

/// Qt takes only success or failure from a handler, so the cause goes to its log.
bool succeeded(const Status& status) {
  if (!status.ok()) qWarning("gifwright: %s", status.message());
  return status.ok();
}

/// A GIF has no color profile that viewers follow, so its colors are sRGB.
QImage to_srgb_rgba(QImage image) {
  if (image.colorSpace().isValid()) image.convertToColorSpace(QColorSpace::SRgb);
  return std::move(image).convertToFormat(QImage::Format_RGBA8888);
}

}  // namespace

Reading* Handler::reading() const {
  if (!reading_ && device() && Reading::await_gif(*device())) reading_.emplace(*device());
  return reading_ ? &*reading_ : nullptr;
}

bool Handler::canRead() const {
  if (!reading()) return false;
  setFormat("gif");
  // With a no for a GIF that is too large or broken, Qt would pass it on to its own handler.
  return !has_tried_ || (!has_no_room_ && reading_->may_have(next_));
}

bool Handler::read(QImage* image) {
  if (!reading()) return false;
  has_tried_ = true;
  const Step step = reading_->draw(next_);
  const Decoder& decoder = reading_->decoder();
  if (!succeeded(decoder.status()) || step != Step::ready) return false;
  const Info& info = decoder.info();
  has_no_room_ = !allocateImage(size_of(info), format_of(info), image);
  if (has_no_room_) return false;
  current_ = next_++;
  return succeeded(
      decoder.copy_to({image->bits(), info.width, info.height,
                       static_cast<std::size_t>(image->bytesPerLine()), PixelFormat::bgra}));
}

bool Handler::write(const QImage& image) {
  const QImage rgba = to_srgb_rgba(image);
  if (rgba.isNull()) return false;
  EncoderOptions options{.limits = {.max_pixels = UINT64_MAX}};  // It is in memory already.
  if (quality_ >= 0) options.quality = std::clamp(quality_, 1, 100);

  // The device gets nothing unless all of it could be encoded.
  std::vector<std::uint8_t> gif;
  Encoder encoder(vector_sink(gif), options);
  const ImageView picture{rgba.constBits(), static_cast<std::uint32_t>(rgba.width()),
                          static_cast<std::uint32_t>(rgba.height()),
                          static_cast<std::size_t>(rgba.bytesPerLine())};
  return succeeded(encoder.add_frame(picture, played_delay_ms(0))) && succeeded(encoder.finish()) &&
         device()->write(reinterpret_cast<const char*>(gif.data()), std::ssize(gif)) ==
             std::ssize(gif);
}

bool Handler::supportsOption(ImageOption option) const {
  return option == Size || option == ImageFormat || option == Animation || option == Quality;
}

QVariant Handler::option(ImageOption option) const {
  if (option == Animation) return true;
  if (option == Quality) return quality_;
  const Info* info = supportsOption(option) && reading() ? reading_->head() : nullptr;
  if (!info) return {};
  return option == Size ? QVariant(size_of(*info)) : QVariant(format_of(reading_->read_to(next_)));
}

void Handler::setOption(ImageOption option, const QVariant& value) {
  if (option == Quality) quality_ = value.toInt();
}

bool Handler::jumpToImage(int number) {
  if (number < 0 || !reading()) return false;
  const auto frame = static_cast<std::uint32_t>(number);
  if (frame >= reading_->read_to(frame).frame_count) return false;
  current_ = next_ = number;
  return true;
}

bool Handler::jumpToNextImage() { return jumpToImage(std::max(current_, 0) + 1); }

int Handler::nextImageDelay() const {
  return reading_ ? static_cast<int>(reading_->decoder().frame().delay_ms) : 0;
}

/// 0 is Qt's answer for a count that is not known.
int Handler::imageCount() const {
  if (!reading()) return 0;
  const Info& info = reading_->read_to(UINT32_MAX);
  return info.complete ? static_cast<int>(info.frame_count) : 0;
}

/// Qt counts the plays after the first, and -1 is forever.
int Handler::loopCount() const {
  if (!reading() || !reading_->head()) return 0;
  return static_cast<int>(reading_->read_available().plays) - 1;
}

}  // namespace gifwright::qt
