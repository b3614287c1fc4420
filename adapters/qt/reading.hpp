#pragma once

#include <gifwright/decoder.hpp>

#include <QByteArray>
#include <QIODevice>

namespace gifwright::qt {

/// A Decoder that takes from a device as much as each question needs, within Qt's allocation limit.
/// A question leaves a device that can seek where it was, since callers hand it on to other
/// readers. Drawing a frame moves it on, and the last frame leaves it right after the GIF.
class Reading {
 public:
  explicit Reading(QIODevice& device) : device_(device), start_(device.pos()), offset_(start_) {}

  /// Whether the device stands at a GIF. Neither takes any bytes, and the second waits for them.
  static bool is_at_gif(QIODevice& device);
  static bool await_gif(QIODevice& device);

  /// Reads up to the first frame's data, which settles the size. Null if it does not get there.
  const Info* head();
  /// Reads until this frame has begun, or the file has ended, or the device has fallen silent.
  const Info& read_to(std::uint32_t frame);
  /// Reads what the device has, without waiting for more.
  const Info& read_available();
  /// Whether it is worth trying to draw this frame.
  bool may_have(std::uint32_t frame);
  /// After `need_more`, the device has fallen silent, and the call can be repeated.
  Step draw(std::uint32_t frame);

  [[nodiscard]] const Decoder& decoder() const { return decoder_; }

 private:
  enum class Patience : std::uint8_t { none, wait };

  void follow_allocation_limit();
  void advance_device(std::uint32_t frame);
  bool pull(Patience patience);
  qint64 read_piece(QByteArray& piece, Patience patience);
  void feed(const QByteArray& piece);

  QIODevice& device_;
  qint64 start_;
  qint64 offset_;
  Decoder decoder_;
  int limit_mb_ = -1;
  /// What was fed before the first frame was drawn. Programs ask for the size, and then raise the
  /// limit to suit it, which takes a new Decoder.
  QByteArray replay_;
  bool has_drawn_ = false;
  bool device_ended_ = false;
  /// The frame for which draw() ran out of bytes, as long as no more have come.
  std::optional<std::uint32_t> starved_at_;
};

}  // namespace gifwright::qt
