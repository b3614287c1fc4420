#pragma once

#include <map>
#include <vector>

#include "giflib/stream.hpp"
#include "lzw/decoder.hpp"

namespace gifwright::giflib {

/// The library's LZW decoder, made to hand out an image in pieces of any length. It reads a
/// sub-block only when a pixel needs it, and keeps only the output that its dictionary points into:
/// 8 MB at the most, and some tens of kB for a photograph.
class PixelReader : lzw::Decoder {
 public:
  PixelReader() { start(2); }

  void start(unsigned min_code_size);
  /// Fills all of `pixels`. After a failure, the pixels before it are there, and the rest of the
  /// image fails alike. giflib would go on, and make noise of the stale bytes in its buffer.
  void read(InputStream& input, std::span<std::uint8_t> pixels);
  /// The next code as stored, in place of its pixels. Nothing for the end code.
  std::optional<lzw::Code> read_code(InputStream& input);

  [[nodiscard]] unsigned min_code_size() const { return min_code_size_; }

 private:
  void decode(InputStream& input);
  void reuse_output();
  void fetch_sub_block(InputStream& input);
  void pass_code(Entry new_entry);
  void take_undefined_code();
  [[nodiscard]] std::vector<std::uint8_t> spell(unsigned code) const;

  lzw::CodeBuffer data_;
  std::optional<Error> failure_;
  std::size_t taken_ = 0;  // The output before this position has been handed out.
  /// The entries that extend an undefined code, and that code. Such an entry has length 0, and the
  /// position of its last symbol.
  std::map<unsigned, unsigned> undefined_prefixes_;
};

}  // namespace gifwright::giflib
