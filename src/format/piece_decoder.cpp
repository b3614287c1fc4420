#include "format/piece_decoder.hpp"

#include <utility>

namespace gifwright {

/// Takes the codes out of sub-blocks, and follows the size of the dictionary that sets their width.
class PieceDecoder::CodeReader {
 public:
  using Stop = lzw::Decoder::Stop;
  using Ending = lzw::Decoder::Ending;

  CodeReader(Bytes sub_blocks, unsigned min_code_size)
      : rest_(sub_blocks), min_code_size_(min_code_size) {
    clear();
  }

  /// Steps over clear codes to the next one of a string, or tells why there is none.
  std::optional<Stop> find_string() {
    while (at_clear_code()) take_clear_code();
    if (!has(width_)) return Stop::starved;
    if (code() == lzw::end_code(min_code_size_)) return Stop::end_code;
    if (code() >= defined_ || (is_literal(code()) && code() >= kMaxColors)) return Stop::bad_code;
    return std::nullopt;
  }

  void take_string() {
    skip();
    if (defined_ < lzw::kDictionarySize && ++defined_ > 1U << width_) ++width_;
  }

  /// What follows the last string.
  Ending ending() {
    while (at_clear_code()) take_clear_code();
    if (!has(width_)) return Ending::no_end_code;
    if (code() != lzw::end_code(min_code_size_))
      return has(8) ? Ending::surplus : Ending::no_end_code;
    skip();
    return has(8) ? Ending::surplus : Ending::proper;
  }

  bool at_clear_code() { return has(width_) && code() == lzw::clear_code(min_code_size_); }
  [[nodiscard]] unsigned code() const { return bits_ & ((1U << width_) - 1); }
  [[nodiscard]] bool is_literal(unsigned code) const {
    return code < lzw::clear_code(min_code_size_);
  }
  /// The number of the entry that the code at hand begins.
  [[nodiscard]] unsigned next_entry() const { return defined_; }
  [[nodiscard]] std::uint64_t bits_read() const { return bits_read_; }

 private:
  bool has(unsigned count) {
    for (; bit_count_ < count && !rest_.empty(); rest_ = rest_.subspan(1)) {
      if (left_in_sub_block_ == 0) {
        left_in_sub_block_ = rest_[0];
      } else {
        bits_ |= std::uint32_t{rest_[0]} << bit_count_;
        bit_count_ += 8;
        --left_in_sub_block_;
      }
    }
    return bit_count_ >= count;
  }

  void skip() {
    bits_ >>= width_;
    bit_count_ -= width_;
    bits_read_ += width_;
  }

  void take_clear_code() {
    skip();
    clear();
  }

  void clear() {
    width_ = min_code_size_ + 1;
    defined_ = lzw::first_entry(min_code_size_);
  }

  Bytes rest_;
  unsigned min_code_size_;
  unsigned left_in_sub_block_ = 0;
  std::uint32_t bits_ = 0;
  unsigned bit_count_ = 0;
  std::uint64_t bits_read_ = 0;
  unsigned width_ = 0;
  unsigned defined_ = 0;
};

PieceDecoder::CodeReader PieceDecoder::start() {
  std::fill_n(lengths_.begin(), lzw::clear_code(min_code_size_), std::uint16_t{1});
  if (data_end_ <= data_offset_) return {{}, min_code_size_};
  return {input_.from(data_offset_).first(static_cast<std::size_t>(data_end_ - data_offset_)),
          min_code_size_};
}

void PieceDecoder::define(const CodeReader& codes, unsigned prefix) {
  if (codes.next_entry() == lzw::kDictionarySize) return;
  prefixes_[codes.next_entry()] = static_cast<lzw::Code>(prefix);
  lengths_[codes.next_entry()] = static_cast<std::uint16_t>(lengths_[prefix] + 1);
}

void PieceDecoder::spell(unsigned code, std::uint8_t* to) const {
  for (std::size_t i = lengths_[code] - 1U; i > 0; --i, code = prefixes_[code]) {
    to[i] = last_indices_[code];
  }
  to[0] = static_cast<std::uint8_t>(code);
}

void PieceDecoder::run(const Parser& parser, std::span<const Color> global_table,
                       std::optional<std::uint8_t> transparent_index) {
  const Image& image = parser.image();
  table_ = image.local_table.empty() ? global_table : image.local_table;
  data_offset_ = parser.data_offset();
  data_end_ = parser.offset();
  min_code_size_ = std::min<unsigned>(image.min_code_size, lzw::Decoder::kMaxMinCodeSize);
  counted_ = 0;
  summary_ = {.stop = CodeReader::Stop::bad_code};
  if (image.min_code_size > min_code_size_ && !image.rect.empty()) return;

  CodeReader codes = start();
  summary_.starts_with_clear = codes.at_clear_code();
  std::uint64_t count = 0;
  std::optional<CodeReader::Stop> stop;
  for (; count < image.rect.area() && !(stop = codes.find_string()); codes.take_string()) {
    const unsigned code = codes.code();
    summary_.has_index_past_table |= codes.is_literal(code) && !table_.empty() &&
                                     code >= table_.size() && code != transparent_index;
    count += lengths_[code];
    define(codes, code);
  }
  counted_ = static_cast<std::size_t>(std::min(count, image.rect.area()));
  summary_.stop = stop.value_or(CodeReader::Stop::complete);
  summary_.bits_read = codes.bits_read();
  if (complete()) summary_.ending = count > counted_ ? CodeReader::Ending::surplus : codes.ending();
}

void PieceDecoder::read_from(std::size_t first, const std::function<void(Bytes)>& take) {
  std::size_t offset = 0;  // Of the piece, among the indices.
  std::size_t size = 0;
  const auto hand_out = [&] {
    const std::size_t from = std::max(first, offset);
    const std::size_t end = std::min(offset + size, counted_);
    if (from < end) take(Bytes(piece_).subspan(from - offset, end - from));
    offset += std::exchange(size, 0);
  };

  // The newest entry ends with the first index of the next string. That string may be the entry
  // itself, so the entry ends with its own first index until then.
  unsigned open = lzw::kNoEntry;
  for (CodeReader codes = start(); offset + size < counted_ && !codes.find_string();
       codes.take_string()) {
    const unsigned code = codes.code();
    if (size + lengths_[code] > piece_.size()) hand_out();
    spell(code, &piece_[size]);
    last_indices_[open] = piece_[size];
    open = codes.next_entry() < lzw::kDictionarySize ? codes.next_entry() : lzw::kNoEntry;
    last_indices_[open] = piece_[size];
    size += lengths_[code];
    define(codes, code);
  }
  hand_out();
}

}  // namespace gifwright
