#pragma once

#include <gifwright/job.hpp>

#include "formats/still.hpp"
#include "os/ordered_tasks.hpp"

namespace gifwright::tools {

/// It is exact, unless a quality below 100 is given.
void write_webp_still(OutputFile& output, const ImageView& picture, const StillOptions& options);

/// Writes an animated WebP (RFC 9649) of each frame's changes, or a still if nothing changes.
/// libwebp's own animation encoder holds the whole file in memory, works on one thread, and is one
/// more library for every job to load.
class WebpWriter {
 public:
  WebpWriter(OutputFile& output, const StillOptions& options, unsigned threads);

  void add(const OutputFrame& frame);
  void finish(std::uint32_t plays);

 private:
  void write_held(std::uint64_t until_ms);
  void write_frame(Picture image, std::uint32_t duration_ms);
  [[nodiscard]] std::optional<Picture> sparse_version(const Picture& image) const;

  OutputFile& output_;
  StillOptions options_;
  Picture shown_;  // What the frames that are written show.
  Picture held_;   // The next one, which waits to learn how long it lasts.
  Rect held_change_;
  std::uint64_t held_from_ms_ = 0;
  double now_ms_ = 0;
  bool has_alpha_ = false;
  File frames_ = File::scratch();  // The file's size stands before them.
  std::uint64_t frame_bytes_ = 0;
  OrderedTasks<ByteVector> tasks_;
};

}  // namespace gifwright::tools
