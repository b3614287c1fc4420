#include "format/emit.hpp"

#include <bit>

#include "base/failure.hpp"
#include "format/extensions.hpp"
#include "format/syntax.hpp"

namespace gifwright {
namespace {

void put(unsigned byte, ByteVector& out) { out.push_back(static_cast<std::uint8_t>(byte)); }

void put(Bytes bytes, ByteVector& out) { out.insert(out.end(), bytes.begin(), bytes.end()); }

void put_word(std::uint32_t word, ByteVector& out) {
  put(word & 0xFF, out);
  put(word >> 8, out);
}

void put_coordinate(std::uint32_t coordinate, ByteVector& out) {
  require(coordinate <= kMaxSide, "GIF cannot hold a width, height or position over 65535");
  put_word(coordinate, out);
}

unsigned table_flags(std::span<const Color> table) {
  require(table.size() <= kMaxColors, "a color table cannot hold more than 256 colors");
  if (table.empty()) return 0;
  return kHasTable | static_cast<unsigned>(std::countr_zero(padded_table_size(table.size())) - 1);
}

void put_table(std::span<const Color> table, ByteVector& out) {
  put({reinterpret_cast<const std::uint8_t*>(table.data()), table.size_bytes()}, out);
  out.resize(out.size() + (padded_table_size(table.size()) - table.size()) * sizeof(Color));
}

void begin_extension(std::uint8_t label, ByteVector& out) {
  put(kExtensionIntroducer, out);
  put(label, out);
}

void emit_control(const Control& control, ByteVector& out) {
  require(control.delay_ms <= kMaxDelayMs, "GIF cannot hold a delay over 655.35 s");
  require(control.delay_ms % kDelayStepMs == 0, "a stored delay is a multiple of 10 ms");
  require(control.disposal <= Disposal{7}, "a disposal method lies between 0 and 7");
  begin_extension(kControlLabel, out);
  put(kControlSize, out);
  put(control_fields(control), out);
  put(0U, out);
}

}  // namespace

std::size_t padded_table_size(std::size_t colors) {
  return colors == 1 ? 2 : colors == 0 ? 0 : std::bit_ceil(colors);
}

std::array<std::uint8_t, kControlSize> control_fields(const Control& control) {
  const unsigned flags = static_cast<unsigned>(control.disposal) << 2 |
                         (control.user_input ? 2U : 0U) | (control.transparent_index ? 1U : 0U);
  const std::uint32_t delay = control.delay_ms / kDelayStepMs;
  return {static_cast<std::uint8_t>(flags), static_cast<std::uint8_t>(delay),
          static_cast<std::uint8_t>(delay >> 8), control.transparent_index.value_or(0)};
}

void emit_screen(const Screen& screen, ByteVector& out) {
  require(screen.color_resolution_bits >= 1 && screen.color_resolution_bits <= 8,
          "the color resolution lies between 1 and 8 bits");
  put(to_bytes(screen.version == Version::gif87a ? kSignature87a : kSignature89a), out);
  put_coordinate(screen.width, out);
  put_coordinate(screen.height, out);
  put(table_flags(screen.global_table) | (screen.color_resolution_bits - 1U) << 4 |
          (screen.sorted ? kScreenSorted : 0),
      out);
  put(screen.background_index, out);
  put(screen.aspect_ratio, out);
  put_table(screen.global_table, out);
}

void emit_image(const Image& image, ByteVector& out) {
  emit_image_head(image, out);
  emit_sub_blocks(image.data, out);
  put(0U, out);
}

void emit_image_head(const Image& image, ByteVector& out) {
  if (image.control) emit_control(*image.control, out);
  put(kImageSeparator, out);
  const Rect& rect = image.rect;
  for (const std::uint32_t value : {rect.left, rect.top, rect.width, rect.height}) {
    put_coordinate(value, out);
  }
  put(table_flags(image.local_table) | (image.interlaced ? kImageInterlaced : 0) |
          (image.sorted ? kImageSorted : 0),
      out);
  put_table(image.local_table, out);
  put(image.min_code_size, out);
}

void emit_extension(const Extension& extension, ByteVector& out) {
  require(is_framed(extension.sub_blocks), "the extension's sub-blocks do not match their sizes");
  if (extension.control) emit_control(*extension.control, out);
  begin_extension(extension.label, out);
  put(extension.sub_blocks, out);
  put(0U, out);
}

void emit_plays(std::uint32_t plays, ByteVector& out) {
  require(plays <= kMaxPlays, "GIF cannot hold more than 65536 plays");
  if (plays == 1) return;
  begin_extension(kApplicationLabel, out);
  emit_sub_blocks(to_bytes(kLoopApplication), out);
  put(3U, out);
  put(1U, out);
  put_word(plays == 0 ? 0 : plays - 1, out);
  put(0U, out);
}

void emit_comment(std::string_view text, ByteVector& out) {
  begin_extension(kCommentLabel, out);
  emit_sub_blocks(to_bytes(text), out);
  put(0U, out);
}

void emit_sub_blocks(Bytes data, ByteVector& out) {
  while (!data.empty()) {
    const std::size_t size = std::min(data.size(), kMaxSubBlockSize);
    put(static_cast<unsigned>(size), out);
    put(data.first(size), out);
    data = data.subspan(size);
  }
}

void drain_sub_blocks(ByteVector& data, ByteVector& out) {
  const auto rest = data.end() - static_cast<std::ptrdiff_t>(data.size() % kMaxSubBlockSize);
  emit_sub_blocks({data.begin(), rest}, out);
  data.erase(data.begin(), rest);
}

void deliver(const Sink& sink, Bytes bytes) {
  require(sink.write != nullptr, "the sink has no write function");
  if (!bytes.empty() && !call_back(sink.write, bytes)) {
    fail({ErrorCode::callback_failed, "the output could not be written"});
  }
}

void restart(const Sink& sink) {
  if (!call_back(sink.restart)) {
    fail({ErrorCode::callback_failed, "the output could not be restarted"});
  }
}

}  // namespace gifwright
