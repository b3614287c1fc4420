#include "format/scanner.hpp"

#include <utility>

#include "format/extensions.hpp"

namespace gifwright {

Scanner::Event Scanner::next(const Input& input) {
  for (;;) {
    switch (const Parser::Event event = parser_.next(input)) {
      case Parser::Event::need_more: return Event::need_more;
      case Parser::Event::screen: take_screen(); return Event::screen;
      case Parser::Event::extension:
        if (take_extension()) return Event::extension;
        break;
      case Parser::Event::image_start: take_image(); return Event::image_start;
      case Parser::Event::image_end: return Event::image_end;
      default:
        if (!info_.complete) take_ending(event);
        take_tail(event, input);
        return Event::end;
    }
  }
}

Image Scanner::image() const {
  Image image = parser_.image();
  image.control = image_control_;
  return image;
}

void Scanner::take_screen() {
  const Screen& screen = parser_.screen();
  info_.version = screen.version;
  info_.width = screen.width;
  info_.height = screen.height;
  if (screen.aspect_ratio != 0) info_.pixel_aspect = (screen.aspect_ratio + 15) / 64.0;
  limit_.admit_size("canvas", screen.width, screen.height, kSignature89a.size());
  if (screen.background_index < screen.global_table.size()) {
    info_.background = screen.global_table[screen.background_index];
  } else if (!screen.global_table.empty()) {
    constexpr std::uint64_t kBackgroundIndexOffset = 11;
    findings_.note(Oddity::background_index_past_table, kBackgroundIndexOffset);
  }
}

/// Returns whether the extension is one to hand out.
bool Scanner::take_extension() {
  extension_ = parser_.extension();
  const std::uint64_t offset = extension_.offset;
  if (info_.version == Version::gif87a) findings_.note(Oddity::extension_in_gif87a, offset);
  if (!has_proper_size(extension_)) findings_.note(Oddity::wrong_block_size, offset);

  if (extension_.label == kControlLabel) {
    if (const std::optional<Control> control = read_control(extension_)) {
      if (unused_control_offset_) {
        findings_.note(Oddity::unused_control_block, *unused_control_offset_);
      }
      coming_control_ = control;
      unused_control_offset_ = offset;
    }
    return false;
  }
  // By the specification, plain text uses a control block up. Browsers know no plain text, and
  // carry the block on to the next image.
  if (extension_.label == kPlainTextLabel && std::exchange(unused_control_offset_, std::nullopt)) {
    extension_.control = coming_control_;
  }
  interpret(extension_, payload_);
  info_.plays = read_plays(extension_).value_or(info_.plays);
  return true;
}

void Scanner::take_image() {
  image_control_ = std::exchange(coming_control_, std::nullopt);
  unused_control_offset_.reset();
  const Image& image = parser_.image();
  const Control control = image_control_.value_or(Control{});
  const std::uint32_t number = info_.frame_count;
  const auto note_if = [&](bool found, Oddity oddity) {
    if (found) findings_.note(oddity, image.offset, number);
  };

  const bool outside = image.rect.right() > info_.width || image.rect.bottom() > info_.height;
  admit_image(image, number);
  const std::size_t colors =
      image.local_table.empty() ? parser_.screen().global_table.size() : image.local_table.size();
  note_if(outside, number == 0 ? Oddity::first_frame_outside_screen : Oddity::frame_outside_canvas);
  note_if(image.rect.empty(), Oddity::empty_frame);
  note_if(colors == 0, Oddity::no_color_table);
  note_if(colors > 0 && control.transparent_index >= colors, Oddity::transparent_index_past_table);
  note_if(control.disposal > Disposal::previous, Oddity::undefined_disposal);

  follow_transparency(image.rect, control);
  disposed_ = effective(control.disposal) == Disposal::keep ? Rect{} : image.rect;
  info_.duration_ms += played_delay_ms(control.delay_ms);
  ++info_.frame_count;
}

void Scanner::admit_image(const Image& image, std::uint32_t number) {
  limit_.admit_size("frame", image.rect.width, image.rect.height, image.offset, number);
  if (number == 0) {
    info_.width = std::max(info_.width, image.rect.right());
    info_.height = std::max(info_.height, image.rect.bottom());
    limit_.admit_size("canvas", info_.width, info_.height, image.offset, number);
  }
  const Rect canvas{0, 0, info_.width, info_.height};
  const Rect changed = number == 0 ? canvas : intersect(unite(disposed_, image.rect), canvas);
  limit_.admit_frame(std::max(changed.area(), image.rect.area()), image.offset);
}

/// A transparent index mostly just means "as before". It counts only over a bare canvas.
void Scanner::follow_transparency(const Rect& rect, const Control& control) {
  const Rect canvas{0, 0, info_.width, info_.height};
  if (info_.frame_count == 0) bare_ = canvas;
  if (!bare_.empty() && (control.transparent_index || intersect(rect, bare_) != bare_)) {
    info_.may_be_transparent = true;
  }
  switch (effective(control.disposal)) {
    case Disposal::previous: break;
    case Disposal::background: bare_ = intersect(rect, canvas); break;
    default: bare_ = {};
  }
}

void Scanner::take_ending(Parser::Event ending) {
  const std::uint64_t end = parser_.offset();
  if (ending == Parser::Event::not_gif) {
    fail({ErrorCode::not_gif, "not a GIF: it starts with neither GIF87a nor GIF89a", 0});
  }
  if (end == 0) fail({ErrorCode::not_gif, "the file is empty"});
  if (info_.frame_count == 0) {
    fail({ErrorCode::no_image,
          ending == Parser::Event::truncated ? "the file is cut short before its first image"
                                             : "the file holds no image",
          end});
  }
  if (ending == Parser::Event::truncated) {
    findings_.note(Oddity::truncated_file, end, info_.frame_count - 1);
    note_missing_pixels();
  } else if (unused_control_offset_) {
    findings_.note(Oddity::unused_control_block, *unused_control_offset_);
  }
  if (ending == Parser::Event::no_trailer) findings_.note(Oddity::no_trailer, end);
  if (ending == Parser::Event::stray_byte) findings_.note(Oddity::stray_byte, end - 1);
  info_.complete = true;
}

void Scanner::take_tail(Parser::Event ending, const Input& input) {
  const Bytes tail = input.from(offset());
  tail_offset_ = input.end();
  if (tail.empty()) return;
  const auto is_padding = [](std::uint8_t byte) { return byte == 0 || byte == kTrailer; };
  if (ending == Parser::Event::trailer) {
    findings_.note(Oddity::data_after_trailer, parser_.offset());
  } else if (!std::ranges::all_of(tail, is_padding)) {
    findings_.note(Oddity::data_after_stray_byte, parser_.offset());
  }
}

}  // namespace gifwright
