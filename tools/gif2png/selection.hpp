#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/values.hpp"

namespace gifwright::tools {

/// The frames of one file that --frames names, in the order given.
class ChosenFrames {
 public:
  /// Throws if the file, which has `frame_count` frames, lacks one of them.
  ChosenFrames(std::vector<FrameSpan> spans, std::uint32_t frame_count, const std::string& file);

  /// The same frames in the file's order, without repeats.
  [[nodiscard]] ChosenFrames each_once() const;
  /// Whether each frame comes after the one before, so that one pass over the file meets them all.
  [[nodiscard]] bool rises() const;
  /// Needs a selection that rises.
  [[nodiscard]] bool contains(std::uint32_t frame) const;

  [[nodiscard]] const std::vector<FrameSpan>& spans() const { return spans_; }
  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] std::uint32_t highest() const { return highest_; }

 private:
  explicit ChosenFrames(std::vector<FrameSpan> spans);

  std::vector<FrameSpan> spans_;
  std::uint64_t count_ = 0;
  std::uint32_t highest_ = 0;
};

}  // namespace gifwright::tools
