#pragma once

#include <gifwright/blocks.hpp>
#include <gifwright/status.hpp>

#include <array>

#include "base/buffer.hpp"
#include "format/input.hpp"
#include "format/syntax.hpp"
#include "lzw/decoder.hpp"

namespace gifwright {

/// A Screen or an Image from its descriptor alone, and the size of the color table that follows.
template <class Block>
struct Descriptor {
  Block block;
  std::size_t colors;
};

Descriptor<Screen> parse_screen_descriptor(
    std::span<const std::uint8_t, kScreenDescriptorSize> fields);
Descriptor<Image> parse_image_descriptor(
    std::span<const std::uint8_t, kImageDescriptorSize> fields);

/// Room for a color table. An array of Color would be zeroed first, which an icon would notice.
using TableBytes = std::array<unsigned char, kMaxColors * sizeof(Color)>;

/// The one block parser. It knows the grammar and nothing of what blocks mean to each other, so it
/// can start at any image. It takes only whole fields and sub-blocks from its Input, and otherwise
/// waits, so pieces of any size cost linear time.
class Parser {
 public:
  enum class Event : std::uint8_t {
    need_more,
    screen,
    extension,    ///< Graphic control blocks too.
    image_start,  ///< All of image() but its data is known.
    image_end,    ///< Also when the file cuts the data short; `truncated` follows.
    // The rest end the file, and repeat if asked again.
    not_gif,
    trailer,
    stray_byte,
    no_trailer,
    truncated,
  };

  /// Without `keep_image_data`, the data is stepped over.
  explicit Parser(bool keep_image_data) : keep_image_data_(keep_image_data) {}

  Event next(const Input& input);
  /// Goes on at the start of a block.
  void jump_to(std::uint64_t offset);

  /// Of the first byte not taken yet.
  [[nodiscard]] std::uint64_t offset() const { return offset_; }
  [[nodiscard]] const Screen& screen() const { return screen_; }
  /// Has `label`, `sub_blocks` and `offset`.
  [[nodiscard]] const Extension& extension() const { return extension_; }
  /// Has no `control`.
  [[nodiscard]] const Image& image() const { return image_; }
  /// The image's data so far.
  [[nodiscard]] const lzw::CodeBuffer& image_data() const { return image_data_; }
  /// Where the first sub-block of that data stands in the file.
  [[nodiscard]] std::uint64_t data_offset() const { return data_offset_; }
  /// Where a byte of that data stands in the file, if its sub-blocks are of the usual full size.
  [[nodiscard]] std::uint64_t offset_of_data(std::uint64_t index) const;

 private:
  enum class Expect : std::uint8_t {
    screen,
    block,
    extension_data,
    code_size,
    image_data,
    nothing
  };

  Event read_screen(const Input& input);
  Event read_block(const Input& input);
  Event read_image_descriptor(const Input& input);
  Event read_extension_data(const Input& input);
  Event read_image_data(const Input& input);
  Event starve(const Input& input);
  Event end_with(Event event);

  bool keep_image_data_;
  Expect expect_ = Expect::screen;
  Event ending_ = Event::need_more;
  std::uint64_t offset_ = 0;
  std::uint64_t data_offset_ = 0;
  Screen screen_;
  Extension extension_;
  Image image_;
  Buffer<std::uint8_t> extension_data_;
  lzw::CodeBuffer image_data_;
  TableBytes global_table_;
  TableBytes local_table_;
};

}  // namespace gifwright
