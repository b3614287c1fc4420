#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lzw/dictionary.hpp"
#include "lzw/runs.hpp"

namespace gifwright {

/// A frame's pixels as symbols. A pixel that the canvas already shows can be written in two ways:
/// as its own color or as transparent. For all others, the lists agree.
struct Choices {
  const std::uint8_t* own;
  const std::uint8_t* other;
  const std::uint8_t* by_gaps;  ///< One of the two for each pixel: see pick_by_gaps().
  std::size_t size;
  unsigned min_code_size;
  lzw::WhenFull when_full;
};

/// How a parse uses those choices. The first three take the longest string over both, and differ
/// in ties. That decides what the dictionary learns, and no rule wins everywhere.
enum class Rule : std::uint8_t {
  continue_run,
  prefer_transparent,
  prefer_own,
  only_own,
  only_other,
  by_gaps
};

/// When a parse writes less than the longest string, so that the next one ends later. While
/// the dictionary grows, that spends an entry on a string that it already has.
struct Shortening {
  unsigned cuts = 0;  ///< How many shorter strings are tried.
  float caution = 0;  ///< What wasting that entry is taken to cost, in average strings.
};

/// One way to parse. Which is best differs from segment to segment, so several are tried.
struct Tactic {
  Rule rule;
  Shortening shortening;
};

/// The codes from one clear code to the next.
struct Segment {
  lzw::Codes codes;
  std::vector<std::uint32_t> ends;  ///< The position after each code.
};

/// Parses a segment with one tactic, and can go back to a mark to try another.
class SegmentParser {
 public:
  struct String {
    lzw::Code code;
    std::uint8_t first;
    std::uint8_t last;
    std::uint32_t end;
  };
  /// A point in the parse, after at least one code.
  struct Mark {
    std::size_t codes;
    unsigned next_code;
    String previous;
  };

  /// Starts at `begin` with an empty dictionary, and will stop at `end`.
  void start(const Choices& choices, Tactic tactic, std::size_t begin, std::size_t end);
  /// Parses on until the segment has `codes` codes, or has passed `until`.
  void extend(std::size_t codes, std::size_t until = SIZE_MAX);

  [[nodiscard]] Mark mark() const {
    return {segment_.codes.size(), dictionary_.next_code(), previous_};
  }
  /// Takes back what came after `mark`, to go on from there with another tactic.
  void resume(const Mark& mark, Tactic tactic);

  /// Ends the last string at `position`. That is always possible, since the dictionary has every
  /// prefix of its strings. The parse cannot go on after this.
  void cut_at(std::size_t position);

  [[nodiscard]] const Segment& segment() const { return segment_; }
  [[nodiscard]] std::size_t position() const { return previous_.end; }

 private:
  using Runs = lzw::Runs<lzw::Code>;

  /// At this size, a full dictionary sets one bit in sixteen of the filter.
  static constexpr unsigned kOutlineBits = 16;

  static std::size_t outline(std::uint8_t first, std::uint8_t last, std::size_t length) {
    const auto key = static_cast<std::uint32_t>(length << 16 | std::size_t{last} << 8 | first);
    return key * 0x9E3779B1U >> (32 - kOutlineBits);
  }

  void adopt(Tactic tactic);
  void undefine();
  template <bool kChoosing>
  void extend_with(std::size_t codes, std::size_t until);
  String run_at(const std::uint8_t* symbols, std::size_t position);
  String longest_plain(std::size_t position);
  String longest_choosing(std::size_t position);
  [[nodiscard]] std::uint32_t entry_worth() const;
  [[nodiscard]] bool may_match(std::size_t from, std::size_t last) const;
  [[nodiscard]] std::size_t previous_length() const;
  template <bool kChoosing>
  String longest(std::size_t position);
  template <bool kChoosing>
  String next_string();
  template <bool kChoosing>
  String shorten(String string);
  void define(std::uint8_t symbol);

  Choices choices_{};
  const std::uint8_t* preferred_ = nullptr;
  const std::uint8_t* second_ = nullptr;
  bool continue_run_ = false;
  Shortening shortening_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  String previous_{};
  std::optional<String> foreseen_;  // The string after that, as shorten() found it.
  Segment segment_;
  lzw::Dictionary dictionary_;
  Runs runs_;
  /// A Bloom filter of the entries' first and last symbols and lengths. For most shorter strings,
  /// it shows without a search of the dictionary that they gain nothing.
  std::bitset<std::size_t{1} << kOutlineBits> outlines_;
  std::array<String, lzw::kDictionarySize + 1> forks_{};  // A walk meets each entry at most once.
};

}  // namespace gifwright
