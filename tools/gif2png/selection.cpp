#include "gif2png/selection.hpp"

#include <algorithm>

#include "os/errors.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

std::vector<FrameSpan> within(std::vector<FrameSpan> spans, std::uint32_t frame_count,
                              const std::string& file) {
  for (FrameSpan& span : spans) {
    for (std::uint32_t* end : {&span.first, &span.last}) {
      if (*end == FrameSpan::kLast) *end = frame_count - 1;
      if (*end < frame_count) continue;
      throw FileError(file, "--frames asks for frame " + std::to_string(*end) +
                                ", but the file has " + count_of(frame_count, "frame") +
                                ", from 0 to " + std::to_string(frame_count - 1));
    }
  }
  return spans;
}

FrameSpan forwards(FrameSpan span) {
  return {std::min(span.first, span.last), std::max(span.first, span.last)};
}

}  // namespace

ChosenFrames::ChosenFrames(std::vector<FrameSpan> spans, std::uint32_t frame_count,
                           const std::string& file)
    : ChosenFrames(within(std::move(spans), frame_count, file)) {}

ChosenFrames::ChosenFrames(std::vector<FrameSpan> spans) : spans_(std::move(spans)) {
  for (const FrameSpan span : spans_) {
    const auto [low, high] = forwards(span);
    count_ += high - low + 1;
    highest_ = std::max(highest_, high);
  }
}

ChosenFrames ChosenFrames::each_once() const {
  std::vector<FrameSpan> sorted = spans_;
  std::ranges::transform(sorted, sorted.begin(), forwards);
  std::ranges::sort(sorted, {}, &FrameSpan::first);
  std::vector<FrameSpan> merged{sorted[0]};
  for (const FrameSpan span : sorted) {
    if (FrameSpan& open = merged.back(); span.first <= open.last) {
      open.last = std::max(open.last, span.last);
    } else {
      merged.push_back(span);
    }
  }
  return ChosenFrames(std::move(merged));
}

bool ChosenFrames::rises() const {
  for (std::size_t i = 0; i < spans_.size(); ++i) {
    if (spans_[i].first > spans_[i].last) return false;
    if (i > 0 && spans_[i - 1].last >= spans_[i].first) return false;
  }
  return true;
}

bool ChosenFrames::contains(std::uint32_t frame) const {
  const auto span = std::ranges::lower_bound(spans_, frame, {}, &FrameSpan::last);
  return span != spans_.end() && span->first <= frame;
}

}  // namespace gifwright::tools
