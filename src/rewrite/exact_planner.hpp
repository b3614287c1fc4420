#pragma once

#include <gifwright/encoder.hpp>

#include "frame/assembler.hpp"
#include "rewrite/sequence.hpp"

namespace gifwright {

struct RewriteSettings {
  FileSettings file;
  /// Dispose to "previous" where that is smaller. Some decoders get that method wrong.
  bool may_restore = false;
  /// A frame that needs more colors than a table holds gets quality 100, instead of ending it all.
  bool may_lose = false;
  ByteVector first_blocks{};  ///< Finished ones, which go before the first frame.
  std::uint32_t end_pause_ms = 0;
  std::uint64_t input_bytes = 0;  ///< A large job gets a narrower search.
  Effort effort = Effort::normal;
  unsigned threads = 1;
  Progress progress{};
};

struct Rewritten {
  EncodeReport file;
  std::uint32_t inexact_frames;
};

/// Writes the pictures without loss, in two passes. It gives up, with part of a file written, once
/// that is `give_up_at_bytes` or a frame needs more colors than a table holds.
std::optional<Rewritten> rewrite_exactly(const Sequence& sequence, const Sink& sink,
                                         const RewriteSettings& settings,
                                         std::uint64_t give_up_at_bytes);

}  // namespace gifwright
