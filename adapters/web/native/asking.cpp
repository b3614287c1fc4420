#include "asking.hpp"

namespace gifwright::web {

GW_IMPORT("ask") bool host_ask(const char* question, double* fields);
/// Copies those of the picture that was the last answer.
GW_IMPORT("pixels") void host_pixels(std::uint8_t* to);
GW_IMPORT("write") void host_write(const std::uint8_t* bytes, std::size_t size);
GW_IMPORT("restart") void host_restart();

/// Where Asyncify keeps the call stack during a pause: its next and its last address, then room.
GW_EXPORT("pause_buffer") const void* pause_buffer() {
  static struct {
    std::uint8_t* next;
    std::uint8_t* end;
    std::array<std::uint8_t, 1 << 16> room;
  } buffer;
  buffer.next = buffer.room.data();
  buffer.end = buffer.next + buffer.room.size();
  return &buffer;
}

std::optional<Fields> ask(const char* question, Fields fields) {
  return host_ask(question, fields.data()) ? std::optional(fields) : std::nullopt;
}

std::optional<ImageView> AskedPicture::ask(const char* question, const Fields& fields) {
  const std::optional<Fields> answer = web::ask(question, fields);
  if (!answer) return std::nullopt;
  const auto width = static_cast<std::uint32_t>((*answer)[0]);
  const auto height = static_cast<std::uint32_t>((*answer)[1]);
  delay_ms_ = (*answer)[2];
  const std::uint64_t size = std::uint64_t{width} * height * 4;
  if (size > pixels_.max_size()) throw std::bad_alloc();
  pixels_.resize(static_cast<std::size_t>(size));
  host_pixels(pixels_.data());
  return ImageView{pixels_.data(), width, height, std::size_t{width} * 4};
}

Sink output() {
  const auto write = [](Bytes bytes) {
    host_write(bytes.data(), bytes.size());
    return true;
  };
  const auto restart = [] {
    host_restart();
    return true;
  };
  return {write, restart};
}

}  // namespace gifwright::web
