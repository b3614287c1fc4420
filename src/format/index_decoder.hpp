#pragma once

#include <gifwright/blocks.hpp>

#include "format/findings.hpp"
#include "format/parser.hpp"
#include "lzw/decoder.hpp"

namespace gifwright {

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
