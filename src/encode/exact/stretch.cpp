#include "encode/exact/stretch.hpp"

namespace gifwright {
namespace {

using lzw::Code;
constexpr Code kNone = lzw::Dictionary::kNone;

/// Where much of the table matches, a walk stops after this many steps for each pixel it has won.
constexpr std::size_t kStepsPerPixel = 24;
/// How many symbols shorter than the longest string look_ahead tries.
constexpr unsigned kMaxShortening = 4;

}  // namespace

void StretchParser::start(const Choices& choices, Rule rule, std::size_t begin, std::size_t end) {
  preferred_ = rule == Rule::prefer_own || rule == Rule::only_own ? choices.own : choices.other;
  second_ = rule == Rule::prefer_own || rule == Rule::only_other ? choices.other : choices.own;
  continue_run_ = rule == Rule::continue_run;
  position_ = begin;
  end_ = end;
  previous_ = {};
  stretch_.codes.clear();
  stretch_.ends.clear();
  dictionary_.reset(choices.min_code_size);
}

StretchParser::String StretchParser::longest_plain(std::size_t position) const {
  const std::uint8_t* const symbols = preferred_;
  const std::uint8_t first = symbols[position++];
  Code code = first;
  for (; position < end_; ++position) {
    const Code longer = dictionary_.child(code, symbols[position]);
    if (longer == kNone) break;
    code = longer;
  }
  return {code, first, symbols[position - 1], static_cast<std::uint32_t>(position)};
}

/// Walks the trie depth first, the preferred symbol first, so that the preferred string wins ties.
StretchParser::String StretchParser::longest_choosing(std::size_t position) {
  const auto options = [this](std::size_t at, std::uint8_t last) {
    const bool swap = continue_run_ && second_[at] == last;
    return swap ? std::pair(second_[at], preferred_[at]) : std::pair(preferred_[at], second_[at]);
  };
  const auto start = static_cast<std::uint32_t>(position);
  const auto [first, second] = options(position, previous_.last);
  std::size_t forks = 0;
  if (second != first) forks_[forks++] = {second, second, second, start + 1};
  forks_[forks++] = {first, first, first, start + 1};

  String best{0, 0, 0, start};
  for (std::size_t steps = 0; forks > 0 && steps <= kStepsPerPixel * (best.end - start + 2);) {
    String at = forks_[--forks];
    for (; at.end < end_; ++at.end, ++steps) {
      const auto [one, two] = options(at.end, at.last);
      const Code by_one = dictionary_.child(at.code, one);
      const Code by_two = dictionary_.child(at.code, two);
      if ((by_one | by_two) == kNone) break;
      if (by_one != by_two && by_one != kNone && by_two != kNone) {
        forks_[forks++] = {by_two, at.first, two, at.end + 1};
      }
      at.code = by_one != kNone ? by_one : by_two;
      at.last = by_one != kNone ? one : two;
    }
    if (at.end > best.end) best = at;
  }
  return best;
}

/// The prefix of `string` after which the next string reaches the farthest.
StretchParser::String StretchParser::shorten(String string) {
  const auto reach = [this](std::size_t position) {
    return (preferred_ == second_ ? longest_plain(position) : longest_choosing(position)).end;
  };
  String best = string;
  std::uint32_t farthest = reach(string.end);
  for (unsigned cut = 0; cut < kMaxShortening && string.end > position_ + 1; ++cut) {
    string.code = dictionary_.parent(string.code);
    if (const std::uint32_t end = reach(--string.end); end > farthest) {
      farthest = end;
      best = string;
    }
  }
  return best;
}

/// Adds the entry that the decoder will: the previous string and the next one's first symbol.
void StretchParser::define(std::uint8_t symbol) {
  if (dictionary_.child(previous_.code, symbol) == kNone) {
    dictionary_.add(previous_.code, symbol);
  } else {
    dictionary_.skip();
  }
}

template <bool kChoosing>
void StretchParser::extend_with(std::size_t codes, std::size_t position) {
  while (stretch_.codes.size() < codes && position_ < position) {
    const bool defines = !stretch_.codes.empty() && !dictionary_.full();
    // The entry being defined can be used at once, but only by a string that starts as the previous
    // one did. So it is added on that assumption, and corrected afterwards.
    const std::uint8_t assumed = kChoosing ? previous_.first : preferred_[position_];
    if (defines) define(assumed);
    String string = kChoosing ? longest_choosing(position_) : longest_plain(position_);
    if (defines && string.first != assumed) {
      dictionary_.undo();
      define(string.first);
    }
    if (look_ahead && dictionary_.full() && string.end < end_) string = shorten(string);
    stretch_.codes.push_back(string.code);
    stretch_.ends.push_back(string.end);
    position_ = string.end;
    previous_ = string;
  }
}

void StretchParser::extend(std::size_t codes, std::size_t position) {
  position = std::min(position, end_);
  preferred_ == second_ ? extend_with<false>(codes, position) : extend_with<true>(codes, position);
}

}  // namespace gifwright
