#pragma once

#include <gifwright/encoder.hpp>

#include <optional>

#include "base/budget.hpp"
#include "base/picture.hpp"
#include "color/resize.hpp"

namespace gifwright {

/// Checks the caller's pictures, crops and resizes them, and cuts their alpha down to one bit.
class Intake {
 public:
  /// Both must outlive it.
  Intake(const EncoderOptions& options, ThreadPool& pool)
      : options_(options), pool_(pool), budget_(options.limits) {}

  /// The part of the output that `changed` affects, or all of it the first time.
  /// It lasts until the next call.
  const Picture& take(const ImageView& picture, std::optional<Rect> changed);

  [[nodiscard]] std::uint32_t frames() const { return budget_.frames(); }

 private:
  void set_up(const ImageView& first);
  void flatten_row(const std::uint8_t* from, std::uint32_t y);

  const EncoderOptions& options_;
  ThreadPool& pool_;
  Budget budget_;
  Rect input_;
  Rect crop_;
  Rect output_;
  std::optional<Resizer> resizer_;
  Picture result_;
};

}  // namespace gifwright
