#include "qt/reading.hpp"

#include <QFileDevice>
#include <QImageReader>

namespace gifwright::qt {
namespace {

constexpr qint64 kSignatureSize = 6;
constexpr qint64 kPieceSize = qint64{32} << 10;
/// Qt's interface has no answer for "not yet", and a QMovie stops at a frame that fails. So a
/// device that can be waited for gets this long for its next byte, while the caller's thread
/// stands.
constexpr int kSilenceMs = 2000;

Bytes bytes_of(const QByteArray& array) {
  return {reinterpret_cast<const std::uint8_t*>(array.constData()),
          static_cast<std::size_t>(array.size())};
}

}  // namespace

bool Reading::is_at_gif(QIODevice& device) { return is_gif(bytes_of(device.peek(kSignatureSize))); }

bool Reading::await_gif(QIODevice& device) {
  if (!device.isReadable()) return false;
  while (device.peek(kSignatureSize).size() < kSignatureSize) {
    if (!device.isSequential() || !device.waitForReadyRead(kSilenceMs)) break;
  }
  return is_at_gif(device);
}

const Info* Reading::head() {
  const Info& info = read_to(0);
  const bool known = info.frame_count > 0 || decoder_.status().code() == ErrorCode::too_many_pixels;
  return known ? &info : nullptr;
}

const Info& Reading::read_to(std::uint32_t frame) {
  follow_allocation_limit();
  while (decoder_.info().frame_count <= frame && pull(Patience::wait)) {
  }
  return decoder_.info();
}

const Info& Reading::read_available() {
  follow_allocation_limit();
  while (pull(Patience::none)) {
  }
  return decoder_.info();
}

/// A device that has fallen silent may go on. Saying no at once would make a QMovie take the frames
/// so far for all, and saying yes for good would never end a loop over the frames.
bool Reading::may_have(std::uint32_t frame) {
  if (starved_at_ == frame && !pull(Patience::wait)) return false;
  const Info& info = read_to(frame);
  return frame < info.frame_count || (!info.complete && decoder_.status().ok());
}

Step Reading::draw(std::uint32_t frame) {
  follow_allocation_limit();
  Step step = decoder_.seek(frame);
  while (step == Step::need_more && pull(Patience::wait)) step = decoder_.seek(frame);
  if (step == Step::need_more) starved_at_ = frame;
  if (step == Step::ready) {
    has_drawn_ = true;
    replay_.clear();
    if (!device_.isSequential()) advance_device(frame);
  }
  return step;
}

void Reading::advance_device(std::uint32_t frame) {
  read_to(frame + 1);  // Or to the trailer.
  const std::span findings = decoder_.findings();
  const auto tail = std::ranges::find(findings, Oddity::data_after_trailer, &Finding::oddity);
  device_.seek(tail == findings.end() ? offset_ : start_ + static_cast<qint64>(tail->offset));
}

void Reading::follow_allocation_limit() {
  const int limit_mb = QImageReader::allocationLimit();
  if (has_drawn_ || limit_mb == limit_mb_) return;
  limit_mb_ = limit_mb;
  constexpr std::uint64_t kPixelsPerMb = (1 << 20) / sizeof(QRgb);
  decoder_ =
      Decoder({.limits = {.max_pixels = limit_mb > 0 ? limit_mb * kPixelsPerMb : UINT64_MAX}});
  feed(replay_);
}

/// Returns whether the Decoder has learned anything.
bool Reading::pull(Patience patience) {
  if (device_ended_ || decoder_.info().complete || !decoder_.status().ok()) return false;
  QByteArray piece(kPieceSize, Qt::Uninitialized);
  const qint64 count = read_piece(piece, patience);
  if (count == 0) return false;
  starved_at_.reset();
  device_ended_ = count < 0;
  piece.truncate(std::max<qint64>(count, 0));
  if (!has_drawn_) replay_ += piece;
  feed(piece);
  return true;
}

/// As QIODevice::read() on a socket: 0 is nothing for now, and -1 is the end.
qint64 Reading::read_piece(QByteArray& piece, Patience patience) {
  const auto read = [&] { return device_.read(piece.data(), piece.size()); };
  if (!device_.isSequential()) {
    const qint64 place = device_.pos();
    const qint64 count = device_.seek(offset_) ? read() : -1;
    device_.seek(place);
    offset_ += std::max<qint64>(count, 0);
    return count > 0 ? count : -1;
  }
  qint64 count = read();
  // A file that is a pipe blocks in read(), and gives 0 at its end.
  if (count == 0 && qobject_cast<QFileDevice*>(&device_)) return -1;
  for (bool waits = patience == Patience::wait; count == 0 && waits; count = read()) {
    waits = device_.waitForReadyRead(kSilenceMs);
  }
  return count;
}

void Reading::feed(const QByteArray& piece) {
  decoder_.feed(bytes_of(piece));
  if (device_ended_) decoder_.finish();
  if (const Status limit = decoder_.keep_good_frames(); !limit.ok()) {
    qWarning("gifwright: The GIF ends early, since %s", limit.message());
  }
  // A fault shows only when a frame behind it is asked for. With no frame yet, this draws nothing.
  if (decoder_.info().frame_count == 0) static_cast<void>(decoder_.next());
}

}  // namespace gifwright::qt
