#pragma once

#include <gifwright/encoder.hpp>

#include <functional>
#include <optional>

#include "frame/patch.hpp"

namespace gifwright {

/// Fits pictures of any duration to GIF's clock. Each frame ends at the step nearest to where its
/// source ends, so rounding never adds up. Equal pictures are merged, and those left with no time
/// of their own are dropped.
class Timeline {
 public:
  Timeline(const EncoderOptions& options, std::function<void(Patch)> deliver,
           ThreadPool* pool = nullptr)
      : end_pause_ms_(options.end_pause_ms),
        keep_duplicates_(options.keep_duplicates),
        deliver_(std::move(deliver)),
        patcher_(pool) {}

  /// `picture` is the part that may have changed. The first is whole.
  void add(const Picture& picture, double duration_ms);
  void finish();

  ByteVector& coming_extensions() { return patcher_.coming_extensions(); }

 private:
  [[nodiscard]] std::int64_t time_left_until(double time_ms) const;
  void close_frame(std::int64_t delay_ms);

  std::uint32_t end_pause_ms_;
  bool keep_duplicates_;
  std::function<void(Patch)> deliver_;
  Patcher patcher_;
  bool begun_ = false;
  double source_ms_ = 0;         // Where the latest picture ends.
  std::int64_t written_ms_ = 0;  // Where the closed frames end.
  std::optional<Patch> held_;    // The last closed frame, which the final one may take time from.
  bool held_is_first_ = true;
};

}  // namespace gifwright
