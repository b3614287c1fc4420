#pragma once

#include <gifwright/blocks.hpp>

#include "format/findings.hpp"
#include "format/parser.hpp"
#include "lzw/decoder.hpp"

namespace gifwright {

/// What decompressing has found out about an image's codes.
struct CodeSummary {
  lzw::Decoder::Stop stop = lzw::Decoder::Stop::starved;
  lzw::Decoder::Ending ending =
      lzw::Decoder::Ending::proper;  ///< `proper` unless they are complete.
  std::uint64_t bits_read = 0;
  bool starts_with_clear = false;
  bool has_index_past_table = false;
};

/// Notes the oddities of the image that the Parser holds.
void report_codes(const CodeSummary& codes, const Parser& parser, std::uint32_t frame,
                  Findings& findings);

/// Decompresses the image that a Parser holds, as far as its data has arrived.
class IndexDecoder {
 public:
  /// Readies it for a new image.
  void reset() { started_ = false; }
  /// `global_table` must stay alive. May be called again as the data grows.
  void run(const Parser& parser, std::span<const Color> global_table,
           std::optional<std::uint8_t> transparent_index);
  /// Notes the oddities of the data, once all of it has been run.
  void report(const Parser& parser, std::uint32_t frame, Findings& findings) const;

  /// The indices so far, in the order they are stored.
  [[nodiscard]] Bytes stored() const { return started_ ? lzw_.symbols() : Bytes{}; }
  /// Hands out those from number `first` on.
  template <class Take>
  void read_from(std::size_t first, Take&& take) const {
    take(stored().subspan(first));
  }
  [[nodiscard]] std::span<const Color> table() const { return indices_.table; }
  [[nodiscard]] bool complete() const { return stop_ == lzw::Decoder::Stop::complete; }
  /// All indices from the top down, once all data has been run.
  const Indices& arrange(const Image& image);

 private:
  bool started_ = false;
  lzw::Decoder::Stop stop_ = lzw::Decoder::Stop::starved;
  Indices indices_;
  Buffer<std::uint8_t> deinterlaced_;
  lzw::Decoder lzw_;
};

}  // namespace gifwright
