#pragma once

#include <functional>

#include "format/index_decoder.hpp"

namespace gifwright {

/// An IndexDecoder that needs the same memory for an image of any size, and several times as long.
/// It reads the codes where they stand in the Input, and keeps each string as a shorter one and a
/// last index, so that it can hand the indices out in pieces and forget them.
class PieceDecoder {
 public:
  explicit PieceDecoder(const Input& input) : input_(input) {}

  /// Every pass starts at the image's first code, so there is nothing to forget.
  void reset() {}
  /// Only counts the indices, since a caller must know whether all are there before it draws any.
  void run(const Parser& parser, std::span<const Color> global_table,
           std::optional<std::uint8_t> transparent_index);
  void report(const Parser& parser, std::uint32_t frame, Findings& findings) const {
    report_codes(summary_, parser, frame, findings);
  }
  /// Hands out the indices that run() has counted, in stored order, from number `first` on.
  void read_from(std::size_t first, const std::function<void(Bytes)>& take);

  [[nodiscard]] std::span<const Color> table() const { return table_; }
  [[nodiscard]] bool complete() const { return summary_.stop == lzw::Decoder::Stop::complete; }

 private:
  class CodeReader;

  [[nodiscard]] CodeReader start();
  void define(const CodeReader& codes, unsigned prefix);
  void spell(unsigned code, std::uint8_t* to) const;

  const Input& input_;
  std::uint64_t data_offset_ = 0;
  std::uint64_t data_end_ = 0;
  unsigned min_code_size_ = 0;
  std::size_t counted_ = 0;
  std::span<const Color> table_;
  CodeSummary summary_;
  std::array<lzw::Code, lzw::kDictionarySize> prefixes_;
  std::array<std::uint16_t, lzw::kDictionarySize> lengths_;
  std::array<std::uint8_t, lzw::kDictionarySize> last_indices_;
  std::array<std::uint8_t, lzw::kDictionarySize> piece_;  // It holds the longest string.
};

}  // namespace gifwright
