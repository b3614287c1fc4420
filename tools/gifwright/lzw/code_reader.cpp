#include "gifwright/lzw/code_reader.hpp"

namespace gifwright::tools {

CodeReader::CodeReader(unsigned min_code_size) : min_code_size_(min_code_size) {
  for (unsigned code = 0; code < std::min<unsigned>(lzw::clear_code(min_code_size), 256); ++code) {
    const auto symbol = static_cast<std::uint8_t>(code);
    table_[code] = {0, 1, symbol, symbol};
  }
}

void CodeReader::feed(Bytes bytes, const Take& take) {
  while (!stopped_) {
    const unsigned width =
        since_clear_ == 0 ? min_code_size_ + 1 : lzw::code_width(min_code_size_, since_clear_);
    for (; bit_count_ < width; bit_count_ += 8, bytes = bytes.subspan(1)) {
      if (bytes.empty()) return;
      bits_ |= std::uint32_t{bytes[0]} << bit_count_;
    }
    const auto code = static_cast<lzw::Code>(bits_ & ((1U << width) - 1));
    bits_ >>= width;
    bit_count_ -= width;

    const Kind kind = interpret(code);
    const bool is_string = kind == Kind::string || kind == Kind::being_defined;
    stopped_ = !take({bit_offset_, width, code, kind, is_string ? spell(code) : Bytes{}}) ||
               kind == Kind::end || kind == Kind::bad;
    bit_offset_ += width;
  }
}

CodeReader::Kind CodeReader::interpret(lzw::Code code) {
  if (code == lzw::clear_code(min_code_size_)) {
    since_clear_ = 0;
    return Kind::clear;
  }
  if (code == lzw::end_code(min_code_size_)) return Kind::end;
  // Each code but the first defines an entry: the string before it, and its own first symbol.
  const std::size_t entry = lzw::end_code(min_code_size_) + since_clear_;
  if (code > entry || (code < entry && table_[code].length == 0)) return Kind::bad;
  if (since_clear_++ > 0 && entry < lzw::kDictionarySize) {
    const Entry& before = table_[previous_];
    table_[entry] = {previous_, static_cast<std::uint16_t>(before.length + 1), before.first,
                     code == entry ? before.first : table_[code].first};
  }
  previous_ = code;
  return code == entry ? Kind::being_defined : Kind::string;
}

Bytes CodeReader::spell(lzw::Code code) {
  const std::size_t length = table_[code].length;
  for (std::size_t i = length; i > 0; code = table_[code].prefix) spelled_[--i] = table_[code].last;
  return {spelled_.data(), length};
}

}  // namespace gifwright::tools
