#include "frame/global_table.hpp"

#include <queue>
#include <unordered_map>
#include <utility>

#include "format/emit.hpp"

namespace gifwright {

GlobalTable::GlobalTable(const ColorSet& set, std::size_t count)
    : colors(set), entries(set.colors()) {
  entries.resize(
      padded_table_size(std::clamp<std::size_t>(std::max(count, set.size()), 1, kMaxColors)));
}

GlobalTable GlobalTable::in_order(std::span<const Color> order, const ColorSet& more,
                                  bool needs_spare) {
  ColorSet distinct(order);
  const std::size_t count = distinct.size();
  distinct.insert_all(more.pixels());
  ColorSet set;
  // Repeats at the end only pad a palette, and are left out.
  for (std::size_t i = 0, repeats = 0; set.size() - repeats < count; ++i) {
    const Pixel pixel = to_pixel(order[i]);
    if (!set.contains(pixel)) {
      set.insert(pixel);
    } else if (distinct.size() + repeats < kMaxColors) {
      set.repeat(pixel);
      ++repeats;
    }
  }
  set.insert_all(more.pixels());
  GlobalTable global(set, set.size() + (needs_spare ? 1 : 0));
  global.keeps_indices = true;
  return global;
}

GlobalTable GlobalTable::taken_from(CodedImage& image) {
  GlobalTable global;
  global.entries = std::exchange(image.local_table, {});
  const std::size_t count = global.size() - (image.transparent_index ? 1 : 0);
  const ColorSet colors(std::span(global.entries).first(count));
  // Two colors that became equal would shift the numbering, so then no other frame uses the table.
  if (colors.size() == count) global.colors = colors;
  global.entries.resize(padded_table_size(global.size()));
  return global;
}

void TableSurvey::add(const ColorSet& frame, bool needs_spare, const Rect& changed) {
  constexpr std::size_t kMostUses = 512;
  // A smaller code size saves bits in a frame's first few hundred codes, if it has that many.
  constexpr std::uint32_t kFullWeight = 256;
  if (frames_++ % stride_ != 0) return;
  if (uses_.empty() || !std::ranges::equal(uses_.back().colors, frame.pixels())) {
    uses_.push_back({{frame.pixels().begin(), frame.pixels().end()}, false, 0});
  }
  uses_.back().needs_spare |= needs_spare;
  uses_.back().weight += stride_ * std::min(changed.width + changed.height, kFullWeight);
  if (uses_.size() < kMostUses) return;
  for (std::size_t i = 1; i < kMostUses / 2; ++i) uses_[i] = std::move(uses_[2 * i]);
  uses_.resize(kMostUses / 2);
  stride_ *= 2;
}

/// Fills the table from its end. The color that frames need the least goes last, and the frames
/// that use it then stop counting for their other colors. So the front of the table, cut at any
/// power of two, holds all the colors of some frames.
GlobalTable TableSurvey::result() const {
  struct Use {
    std::uint64_t weight = 0;
    std::vector<std::size_t> users;
    bool placed = false;
  };
  // A color counts for more in a frame with few colors, since that frame is cheaper to serve.
  const auto share = [](const ColorUse& user) {
    return (user.weight << 16) / (user.colors.size() + 1);
  };
  std::unordered_map<Pixel, Use> uses;
  for (std::size_t i = 0; i < uses_.size(); ++i) {
    for (const Pixel pixel : uses_[i].colors) {
      uses[pixel].weight += share(uses_[i]);
      uses[pixel].users.push_back(i);
    }
  }
  using Bid = std::pair<std::uint64_t, Pixel>;
  std::priority_queue<Bid, std::vector<Bid>, std::greater<>> bids;
  for (const auto& [pixel, use] : uses) bids.emplace(use.weight, pixel);

  std::vector<bool> silent(uses_.size());
  std::vector<Pixel> backwards;
  std::size_t entries = 0;
  for (std::size_t left = uses.size(); left > 0;) {
    const Pixel pixel = bids.top().second;
    bids.pop();
    Use& use = uses[pixel];
    if (std::exchange(use.placed, true)) continue;
    const bool in_table = left-- <= kMaxColors && use.weight + backwards.size() > 0;
    if (in_table) backwards.push_back(pixel);
    for (const std::size_t i : use.users) {
      if (silent[i]) continue;
      silent[i] = true;
      const ColorUse& user = uses_[i];
      if (in_table) {
        entries = std::max(entries, user.colors.size() + (user.needs_spare ? 1 : 0));
      }
      for (const Pixel other : user.colors) {
        if (other != pixel) bids.emplace(uses[other].weight -= share(user), other);
      }
    }
  }
  ColorSet sorted;
  for (; !backwards.empty(); backwards.pop_back()) sorted.insert(backwards.back());
  return {sorted, entries};
}

}  // namespace gifwright
