#include "exact/segment.hpp"

#include <utility>

namespace gifwright {
namespace {

/// Where much of the dictionary matches, a walk stops after this many steps for each pixel it has
/// won.
constexpr std::size_t kStepsPerPixel = 24;
/// From this length on, a run is taken whole, without trying the strings that branch off it.
constexpr std::size_t kLongRun = 16;

}  // namespace

void SegmentParser::start(const Choices& choices, Tactic tactic, std::size_t begin,
                          std::size_t end) {
  choices_ = choices;
  adopt(tactic);
  begin_ = begin;
  end_ = end;
  previous_ = {0, 0, 0, static_cast<std::uint32_t>(begin)};
  outlines_.reset();
  segment_.codes.clear();
  segment_.ends.clear();
  dictionary_.reset(choices.min_code_size, choices.size);
  runs_.clear(lzw::clear_code(choices.min_code_size));
}

void SegmentParser::resume(const Mark& mark, Tactic tactic) {
  adopt(tactic);
  while (dictionary_.next_code() > mark.next_code) undefine();
  segment_.codes.resize(mark.codes);
  segment_.ends.resize(mark.codes);
  previous_ = mark.previous;
}

void SegmentParser::adopt(Tactic tactic) {
  const Rule rule = tactic.rule;
  shortening_ = tactic.shortening;
  foreseen_.reset();
  preferred_ = rule == Rule::prefer_own || rule == Rule::only_own ? choices_.own : choices_.other;
  second_ = rule == Rule::prefer_own || rule == Rule::only_other ? choices_.other : choices_.own;
  if (rule == Rule::by_gaps) preferred_ = second_ = choices_.by_gaps;
  continue_run_ = rule == Rule::continue_run;
}

/// The first of `symbols` at `position`, or the entry for as much of its run as there is one for.
inline SegmentParser::String SegmentParser::run_at(const std::uint8_t* symbols,
                                                   std::size_t position) {
  const std::uint8_t* from = symbols + position;
  Runs::Match run{*from, 1};
  if (Runs::starts_at(from, end_ - position)) {
    run = runs_.longest(dictionary_, from, end_ - position);
  }
  return {run.node, *from, *from, static_cast<std::uint32_t>(position + run.length)};
}

inline SegmentParser::String SegmentParser::longest_plain(std::size_t position) {
  const std::uint8_t* const symbols = preferred_;
  const String run = run_at(symbols, position);
  const std::uint8_t first = run.first;
  std::size_t code = run.code;
  for (position = run.end; position < end_; ++position) {
    const std::size_t longer = dictionary_.child(code, symbols[position]);
    if (longer == lzw::kNoEntry) break;
    code = longer;
  }
  return {static_cast<lzw::Code>(code), first, symbols[position - 1],
          static_cast<std::uint32_t>(position)};
}

/// Walks the trie depth first, the preferred symbol first, so that the preferred string wins ties.
SegmentParser::String SegmentParser::longest_choosing(std::size_t position) {
  const auto options = [this](std::size_t at, std::uint8_t last) {
    const bool swap = continue_run_ && second_[at] == last;
    return swap ? std::pair(second_[at], preferred_[at]) : std::pair(preferred_[at], second_[at]);
  };
  const auto start = static_cast<std::uint32_t>(position);
  const auto [first, second] = options(position, previous_.last);
  std::size_t forks = 0;
  const auto begin_with = [&](std::uint8_t symbol) {
    // Strings that leave a long run halfway seldom win, and would take most of the time to try.
    const String run = run_at(preferred_[position] == symbol ? preferred_ : second_, position);
    forks_[forks++] = run.end - start >= kLongRun ? run : String{symbol, symbol, symbol, start + 1};
  };
  if (second != first) begin_with(second);
  begin_with(first);

  String best{0, 0, 0, start};
  for (std::size_t steps = 0; forks > 0 && steps <= kStepsPerPixel * (best.end - start + 2);) {
    String at = forks_[--forks];
    for (; at.end < end_; ++at.end, ++steps) {
      const auto [one, two] = options(at.end, at.last);
      const lzw::Code by_one = dictionary_.child(at.code, one);
      const lzw::Code by_two = dictionary_.child(at.code, two);
      if ((by_one | by_two) == lzw::kNoEntry) break;
      if (by_one != by_two && by_one != lzw::kNoEntry && by_two != lzw::kNoEntry) {
        forks_[forks++] = {by_two, at.first, two, at.end + 1};
      }
      at.code = by_one != lzw::kNoEntry ? by_one : by_two;
      at.last = by_one != lzw::kNoEntry ? one : two;
    }
    if (at.end > best.end) best = at;
  }
  return best;
}

/// The pixels that the next entry is likely to save. It falls as the codes left to use it run out.
std::uint32_t SegmentParser::entry_worth() const {
  const auto written = static_cast<float>(segment_.codes.size() + 1);
  const float mean_length = static_cast<float>(position() - begin_ + 1) / written;
  const float codes_left =
      std::min(static_cast<float>(end_ - position()) / mean_length,
               static_cast<float>(lzw::kDictionarySize - dictionary_.next_code()));
  return static_cast<std::uint32_t>(shortening_.caution * mean_length *
                                    std::min(codes_left / written, 1.0F));
}

template <bool kChoosing>
inline SegmentParser::String SegmentParser::longest(std::size_t position) {
  return kChoosing ? longest_choosing(position) : longest_plain(position);
}

inline std::size_t SegmentParser::previous_length() const {
  const std::size_t count = segment_.ends.size();
  return position() - (count > 1 ? segment_.ends[count - 2] : begin_);
}

/// False if no entry stands for the pixels from `from` to `last`, which are at least two.
inline bool SegmentParser::may_match(std::size_t from, std::size_t last) const {
  const auto has = [&](const std::uint8_t* front, const std::uint8_t* back) {
    return static_cast<unsigned>(outlines_[outline(front[from], back[last], last - from + 1)]);
  };
  if (preferred_ == second_) return has(preferred_, preferred_) != 0;
  return (has(preferred_, preferred_) | has(preferred_, second_) | has(second_, preferred_) |
          has(second_, second_)) != 0;
}

/// The prefix of `string` after which the next string ends the latest.
template <bool kChoosing>
inline SegmentParser::String SegmentParser::shorten(String string) {
  String best = string;
  String next = longest<kChoosing>(string.end);
  std::uint32_t farthest = next.end + entry_worth();
  const std::size_t cuts = std::min<std::size_t>(shortening_.cuts, string.end - position() - 1);
  for (std::size_t end = string.end - 1; end + cuts >= string.end && farthest < end_; --end) {
    if (!may_match(end, farthest)) continue;
    if (const String other = longest<kChoosing>(end); other.end > farthest) {
      farthest = other.end;
      next = other;
      for (; best.end > end; --best.end) best.code = dictionary_.parent(best.code);
    }
  }
  if (!continue_run_) foreseen_ = next;
  return best;
}

/// The longest string from here. If the look-ahead has found it already, that result is used,
/// unless the newest entry may be longer.
template <bool kChoosing>
inline SegmentParser::String SegmentParser::next_string() {
  const std::size_t at = position();
  if (foreseen_) {
    const String string = *std::exchange(foreseen_, std::nullopt);
    const bool starts_alike = previous_.first == preferred_[at] || previous_.first == second_[at];
    if (!starts_alike || string.end - at - previous_length() > 1) return string;
  }
  return longest<kChoosing>(at);
}

/// Adds the entry that the decoder will: the previous string and the next one's first symbol.
inline void SegmentParser::define(std::uint8_t symbol) {
  outlines_[outline(previous_.first, symbol, previous_length() + 1)] = true;
  if (dictionary_.child(previous_.code, symbol) == lzw::kNoEntry) {
    dictionary_.add(previous_.code, symbol);
  } else {
    dictionary_.skip();
  }
}

void SegmentParser::undefine() {
  const auto code = static_cast<lzw::Code>(dictionary_.next_code() - 1);
  runs_.forget(code, dictionary_.last_symbol(code));
  dictionary_.undo();
}

template <bool kChoosing>
void SegmentParser::extend_with(std::size_t codes, std::size_t until) {
  while (segment_.codes.size() < codes && position() < until) {
    const bool defines = !segment_.codes.empty() && !dictionary_.full();
    // The entry being defined can be used at once, but only by a string that starts as the previous
    // one did. So it is added on that assumption, and corrected afterwards.
    const std::uint8_t assumed = kChoosing ? previous_.first : preferred_[position()];
    if (defines) define(assumed);
    String string = next_string<kChoosing>();
    if (defines && string.first != assumed) {
      undefine();
      define(string.first);
    }
    if (shortening_.cuts > 0 && string.end < end_) string = shorten<kChoosing>(string);
    segment_.codes.push_back(string.code);
    segment_.ends.push_back(string.end);
    previous_ = string;
  }
}

void SegmentParser::cut_at(std::size_t position) {
  for (; segment_.ends.back() > position; --segment_.ends.back()) {
    segment_.codes.back() = dictionary_.parent(segment_.codes.back());
  }
}

void SegmentParser::extend(std::size_t codes, std::size_t until) {
  until = std::min(until, end_);
  preferred_ == second_ ? extend_with<false>(codes, until) : extend_with<true>(codes, until);
}

}  // namespace gifwright
