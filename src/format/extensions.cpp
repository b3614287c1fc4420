#include "format/extensions.hpp"

#include "format/syntax.hpp"

namespace gifwright {
namespace {

/// Takes the first sub-block off the front. Empty if there is none.
Bytes take_sub_block(Bytes& sub_blocks) {
  if (sub_blocks.empty()) return {};
  const Bytes first = sub_blocks.subspan(1, sub_blocks[0]);
  sub_blocks = sub_blocks.subspan(1 + first.size());
  return first;
}

/// XMP is stored without framing. A ramp of 257 bytes behind it (1, then 255 down to 0) leads a
/// reader that takes its text for size bytes to the terminator.
Bytes without_magic_trailer(Bytes packet) {
  constexpr std::size_t kSize = 257;
  if (packet.size() < kSize) return packet;
  const Bytes trailer = packet.last(kSize);
  const bool is_ramp = trailer[0] == 1 && trailer[1] == 0xFF && trailer[kSize - 1] == 0;
  return is_ramp ? packet.first(packet.size() - kSize) : packet;
}

ExtensionKind kind_of(const Extension& extension) {
  if (extension.label == kCommentLabel) return ExtensionKind::comment;
  if (extension.label == kPlainTextLabel) return ExtensionKind::plain_text;
  if (extension.label != kApplicationLabel) return ExtensionKind::unknown;
  if (read_plays(extension)) return ExtensionKind::loop;
  if (to_text(extension.header) == kXmpApplication) return ExtensionKind::xmp;
  if (to_text(extension.header) == kIccApplication) return ExtensionKind::icc;
  return ExtensionKind::application;
}

}  // namespace

bool has_proper_size(const Extension& extension) {
  Bytes rest = extension.sub_blocks;
  const std::size_t size = take_sub_block(rest).size();
  switch (extension.label) {
    case kControlLabel: return size == kControlSize && rest.empty();
    case kPlainTextLabel: return size == kPlainTextHeaderSize;
    case kApplicationLabel: return size == kApplicationHeaderSize;
    default: return true;
  }
}

Control parse_control(std::span<const std::uint8_t, kControlSize> fields) {
  return {.delay_ms = load<std::uint16_t>(&fields[1]) * kDelayStepMs,
          .transparent_index = fields[0] & 1 ? std::optional(fields[3]) : std::nullopt,
          .disposal = static_cast<Disposal>(fields[0] >> 2 & 7),
          .user_input = (fields[0] & 2) != 0};
}

std::optional<Control> read_control(const Extension& extension) {
  Bytes rest = extension.sub_blocks;
  const Bytes fields = take_sub_block(rest);
  if (fields.size() < kControlSize) return std::nullopt;
  return parse_control(fields.first<kControlSize>());
}

std::optional<std::uint32_t> read_plays(const Extension& extension) {
  if (extension.label != kApplicationLabel) return std::nullopt;
  Bytes rest = extension.sub_blocks;
  const std::string_view application = to_text(take_sub_block(rest));
  if (application != kLoopApplication && application != kOtherLoopApplication) return std::nullopt;
  const Bytes fields = take_sub_block(rest);
  if (fields.size() != 3 || fields[0] != 1) return std::nullopt;
  const std::uint32_t repeats = load<std::uint16_t>(&fields[1]);
  return repeats == 0 ? 0 : repeats + 1;
}

void interpret(Extension& extension, Buffer<std::uint8_t>& storage) {
  Bytes rest = extension.sub_blocks;
  if (extension.label == kApplicationLabel || extension.label == kPlainTextLabel) {
    extension.header = take_sub_block(rest);
  }
  extension.kind = kind_of(extension);
  if (extension.kind == ExtensionKind::xmp) {
    extension.payload = without_magic_trailer(rest);
    return;
  }
  extension.payload = take_sub_block(rest);
  if (rest.empty()) return;
  storage.clear();
  storage.reserve(extension.payload.size() + rest.size());
  storage.append(extension.payload);
  while (!rest.empty()) storage.append(take_sub_block(rest));
  extension.payload = storage.span();
}

bool is_framed(Bytes sub_blocks) {
  std::size_t at = 0;
  while (at < sub_blocks.size() && sub_blocks[at] != 0) at += 1U + sub_blocks[at];
  return at == sub_blocks.size();
}

}  // namespace gifwright
