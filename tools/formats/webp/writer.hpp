#pragma once

#include <vector>

#include "base/thread_pool.hpp"
#include "formats/draft.hpp"
#include "formats/still.hpp"

namespace gifwright::tools {

/// It is exact, unless a quality below 100 is given and saves bytes.
void write_webp_still(OutputFile& output, const ImageView& picture, const StillOptions& options);

struct WebpPlan {
  StillOptions options;
  std::function<std::uint32_t()> plays;  ///< A job tells them only after its last frame.
  ThreadPool& pool;
};

/// Encodes an animated WebP (RFC 9649) of each frame's changes, or a still if nothing changes.
/// libwebp's own animation encoder holds the whole file in memory, works on one thread, and is one
/// more library for every job to load.
///
/// `exact_bytes` starts out empty. It keeps each frame's exact size from one draft of the same
/// frames to the next, which spares most of the work. Errors are about the file `name`.
Draft encode_webp_frames(const WebpPlan& plan, const Play& play,
                         std::vector<std::uint64_t>& exact_bytes, const std::string& name);

}  // namespace gifwright::tools
