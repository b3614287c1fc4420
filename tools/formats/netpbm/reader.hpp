#pragma once

#include <gifwright/io.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/pixels.hpp"
#include "formats/read.hpp"

namespace gifwright::tools {

/// Reads PBM, PGM, PPM and PAM pictures that follow one another, plain or raw. Samples are taken as
/// sRGB, as every program that writes them means. Whatever is wrong throws a FileError.
class NetpbmReader {
 public:
  /// Unless it `can_seek`, each byte is read once and in order.
  NetpbmReader(std::string name, Read read, bool can_seek)
      : name_(std::move(name)), read_(std::move(read)), can_seek_(can_seek) {}

  /// Reads the next header, and returns the picture's size. Nothing at the end. Then, once the size
  /// has been checked against the limits, read() or skip() is due.
  std::optional<Rect> next();
  void read(Picture& picture);
  void skip();

 private:
  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail_as_cut() const;
  std::optional<std::uint8_t> peek();
  std::uint8_t take();
  void take(std::span<std::uint8_t> bytes);
  void skip_line();
  void skip_blanks();
  std::uint32_t number();
  std::string word();
  void read_pnm_header();
  void read_pam_header();

  [[nodiscard]] bool is_plain() const { return kind_ <= '3'; }
  [[nodiscard]] bool is_bitmap() const { return kind_ == '1' || kind_ == '4'; }
  [[nodiscard]] std::uint64_t raw_row_bytes() const;
  [[nodiscard]] std::uint8_t level(std::uint32_t sample) const;
  void read_row();

  std::string name_;
  Read read_;
  bool can_seek_;
  std::uint64_t offset_ = 0;  // Of ahead_ in the input.
  std::vector<std::uint8_t> ahead_;
  std::size_t at_ = 0;
  std::uint32_t pictures_ = 0;

  std::uint8_t kind_ = 0;  // The digit of "P1" to "P7".
  Rect size_;
  std::uint32_t depth_ = 0;
  std::uint32_t maxval_ = 0;
  std::vector<std::uint8_t> raw_;
  std::vector<std::uint8_t> row_;  // Samples from 0 to 255.
};

}  // namespace gifwright::tools
