#pragma once

#include <gifwright/blocks.hpp>
#include <gifwright/limits.hpp>

#include "base/work_limit.hpp"
#include "format/findings.hpp"
#include "format/parser.hpp"

namespace gifwright {

/// Reads a file's blocks in order and relates them as browsers do: it joins control blocks to their
/// images, sizes the canvas, sums up the Info, holds the file to its limits and notes its oddities.
class Scanner {
 public:
  enum class Event : std::uint8_t { need_more, screen, extension, image_start, image_end, end };

  Scanner(const Limits& limits, bool strict, bool keep_image_data)
      : parser_(keep_image_data), limit_(limits), findings_(strict) {}

  /// After `end`, further calls look over whatever has been fed behind the last block.
  Event next(const Input& input);
  /// Declares the Info final, for a caller who will not go on.
  void end_here() { info_.complete = true; }
  /// For a caller who has decompressed a damaged image.
  void note_missing_pixels() { info_.may_be_transparent = true; }

  /// Of the first byte that is still needed.
  [[nodiscard]] std::uint64_t offset() const { return std::max(parser_.offset(), tail_offset_); }
  [[nodiscard]] const Parser& parser() const { return parser_; }
  [[nodiscard]] const Extension& extension() const { return extension_; }
  [[nodiscard]] Image image() const;
  [[nodiscard]] const Info& info() const { return info_; }
  [[nodiscard]] Findings& findings() { return findings_; }
  [[nodiscard]] const Findings& findings() const { return findings_; }

 private:
  void take_screen();
  bool take_extension();
  void take_image();
  void admit_image(const Image& image, std::uint32_t number);
  void follow_transparency(const Rect& rect, const Control& control);
  void take_ending(Parser::Event ending);
  void take_tail(Parser::Event ending, const Input& input);

  Parser parser_;
  WorkLimit limit_;
  Findings findings_;
  Info info_;
  Extension extension_;
  Buffer<std::uint8_t> payload_;
  std::optional<Control> coming_control_;
  std::optional<std::uint64_t> unused_control_offset_;
  std::optional<Control> image_control_;
  Rect disposed_;  // What the last image's disposal touches.
  Rect bare_;      // What is transparent below the next image, while all pictures are opaque.
  std::uint64_t tail_offset_ = 0;
};

}  // namespace gifwright
