// Any bytes as LZW data. docs/lzw.md describes the stream.
#pragma once

#include "os/input.hpp"
#include "os/output.hpp"

namespace gifwright::tools {

struct StreamFormat {
  bool raw = false;  ///< Only GIF's sub-blocks and their terminator.
  unsigned min_code_size = 8;
};

void encode_stream(const InputFile& input, OutputFile& output, const StreamFormat& format);

/// Throws on any damage, and for more than `max_bytes` of output. A stream that is not raw names
/// its own minimum code size.
void decode_stream(const InputFile& input, OutputFile& output, StreamFormat format,
                   std::uint64_t max_bytes);

}  // namespace gifwright::tools
