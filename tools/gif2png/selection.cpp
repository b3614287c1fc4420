#include "gif2png/selection.hpp"

#include <algorithm>

#include "cli/values.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace gifwright::tools {

Selection::Selection(std::string_view text) {
  ranges_.clear();
  const auto frame = [](std::string_view word) {
    return lower_case(word) == "last" ? kLast : parse_as<std::uint32_t>(word, 0, kLast - 1);
  };
  for (const std::string_view part : split(text, ',')) {
    const std::vector ends = split(part, '-');
    const Range range{frame(ends.front()), ends.back().empty() ? kLast : frame(ends.back())};
    if (ends.size() > 2 || range.first > range.last) {
      throw UsageError("'" + std::string(part) + "' is not a rising range such as 3-9");
    }
    ranges_.push_back(range);
  }
}

Selection Selection::within(std::uint32_t frame_count, const std::string& file) const {
  std::vector<Range> ranges = ranges_;
  for (Range& range : ranges) {
    for (std::uint32_t* end : {&range.first, &range.last}) {
      if (*end == kLast) *end = frame_count - 1;
      if (*end < frame_count) continue;
      throw FileError(file, "--frames asks for frame " + std::to_string(*end) +
                                ", but the file has " + count_of(frame_count, "frame") +
                                ", counted from 0");
    }
  }
  std::ranges::sort(ranges, {}, &Range::first);
  Selection merged;
  merged.ranges_ = {ranges[0]};
  for (const Range& range : ranges) {
    Range& open = merged.ranges_.back();
    if (range.first <= open.last) {
      open.last = std::max(open.last, range.last);
    } else {
      merged.ranges_.push_back(range);
    }
  }
  return merged;
}

bool Selection::contains(std::uint32_t frame) const {
  const auto range = std::ranges::lower_bound(ranges_, frame, {}, &Range::last);
  return range != ranges_.end() && range->first <= frame;
}

std::uint32_t Selection::count() const {
  std::uint32_t count = 0;
  for (const Range& range : ranges_) count += range.last - range.first + 1;
  return count;
}

}  // namespace gifwright::tools
