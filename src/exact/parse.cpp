// Three steps. The first fills one dictionary after another, each with the rule that gets the
// farthest. The second takes places along that parse as candidates for clear codes, parses on from
// each, and finds the shortest path through them. That clears early where the picture changes its
// kind, and lets a full dictionary live on where it still serves. The third goes over each segment
// of that path again, with the tactics that are too slow for the first two.
//
// Only the first step has to go from one segment to the next. Threads share its tactics, the
// candidates of the second step, and the segments of the third.

#include "exact/parse.hpp"

#include <algorithm>
#include <limits>

#include "lzw/packer.hpp"

namespace gifwright {
namespace {

/// A larger frame is split at clear codes, for threads to share. Each split costs a few hundred
/// bytes at most.
constexpr std::size_t kParsedPixelsPerPart = std::size_t{1} << 22;
/// A full dictionary is followed no further once it takes this many times the bits of the first
/// step.
constexpr float kGiveUp = 1.1F;
/// The first step's size is seldom more than this many times the last one's.
constexpr double kMostGain = 1.06;
/// This counts codes. Over fewer of them, two tactics seldom give different results.
constexpr std::size_t kMinHandoverSpacing = 8;

/// Fewer pixels are parsed sooner than other threads wake up.
constexpr std::size_t kLeastPixelsToShare = 32768;

/// A place where a clear code may go.
struct ClearSite {
  std::size_t position;
  Tactic tactic;             // The one that won here in the first step.
  std::uint64_t first_bits;  // The first step's size up to here.
  std::uint64_t bits = std::numeric_limits<std::uint64_t>::max();  // The shortest path's.
  std::size_t from = 0;
  std::vector<std::uint64_t> bits_to{};  // Of one segment from here to each of the next sites.
};

/// The best segment found from `begin`, and the tactics that did best there, the winner first.
struct BestSegment {
  std::size_t begin;
  Segment segment;
  std::vector<Tactic> favorites;
};

/// Of segments towards `end`, the one that gets farther ranks lower, and then the shorter one.
std::size_t rank_of(const Segment& segment, std::size_t end) {
  return end - segment.ends.back() + segment.codes.size();
}

class PartParser {
 public:
  PartParser(const Choices& choices, const ParseWidth& width, Spares<SegmentParser>& parsers,
             ThreadPool& pool)
      : choices_(choices),
        width_(width),
        parsers_(parsers),
        pool_(pool),
        codes_to_fill_(lzw::codes_to_fill(choices.min_code_size)),
        most_codes_(lzw::longest_segment(choices.min_code_size, choices.when_full)) {}

  lzw::Codes parse(std::optional<std::size_t> bytes_to_beat) {
    const double most_bits = bytes_to_beat ? static_cast<double>(*bytes_to_beat) * 8 * kMostGain
                                           : std::numeric_limits<double>::infinity();
    std::vector<BestSegment> segments = fill_dictionaries(most_bits);
    if (segments.empty()) return {};
    refine(segments);
    lzw::Codes codes;
    for (const BestSegment& best : segments) {
      codes.push_back(lzw::clear_code(choices_.min_code_size));
      codes.insert(codes.end(), best.segment.codes.begin(), best.segment.codes.end());
    }
    return codes;
  }

 private:
  /// Calls `work(parser, i)` for 0 to count - 1.
  template <class Work>
  void share(std::size_t count, const Work& work) const {
    const auto with_parser = [&](std::size_t i) {
      parsers_.with([&](SegmentParser& parser) { work(parser, i); });
    };
    if (choices_.size >= kLeastPixelsToShare) return pool_.for_each(count, with_parser);
    for (std::size_t i = 0; i < count; ++i) with_parser(i);
  }

  /// Does the second and the third of the steps that this file begins with.
  void refine(std::vector<BestSegment>& segments) {
    if (sites_.size() > 2) {
      share(sites_.size() - 1,
            [&](SegmentParser& parser, std::size_t i) { measure_from(parser, i); });
      find_shortest_path();
      if (sites_.back().bits < sites_.back().first_bits) segments = follow_path();
    }
    share(segments.size(), [&](SegmentParser& parser, std::size_t i) {
      if (width_.shortened_rules == 0) shorten(parser, segments[i]);
      if (width_.handovers > 0) hand_over(parser, segments[i]);
    });
  }

  /// Counts the clear code or end code that closes the segment.
  [[nodiscard]] std::uint64_t bits_of(std::size_t codes) const {
    return lzw::bits_of_codes(choices_.min_code_size, codes + 1);
  }

  /// Keeps a segment towards `end` if it is the best so far. Returns its rank.
  static std::size_t offer(BestSegment& best, const Segment& segment, std::size_t end) {
    const std::size_t rank = rank_of(segment, end);
    if (best.segment.codes.empty() || rank < rank_of(best.segment, end)) best.segment = segment;
    return rank;
  }

  /// Tries the rules, and in a wide search the best of them with each shortening. Each may take so
  /// many codes.
  void compare_tactics(BestSegment& best, std::size_t end, std::size_t codes) const {
    using Result = std::pair<std::size_t, Tactic>;
    std::vector<Result> results;  // By rank.
    const auto attempt = [&](const std::vector<Tactic>& tactics) {
      std::vector<Segment> segments(tactics.size());
      share(tactics.size(), [&](SegmentParser& parser, std::size_t i) {
        parser.start(choices_, tactics[i], best.begin, end);
        parser.extend(codes);
        segments[i] = parser.segment();
      });
      for (std::size_t i = 0; i < tactics.size(); ++i) {
        const std::size_t rank = offer(best, segments[i], end);
        results.emplace(std::ranges::upper_bound(results, rank, {}, &Result::first), rank,
                        tactics[i]);
      }
    };
    const auto leading = [&](std::size_t count) {
      std::vector<Tactic> tactics(std::min(count, results.size()));
      for (std::size_t i = 0; i < tactics.size(); ++i) tactics[i] = results[i].second;
      return tactics;
    };
    const bool has_choices = choices_.own != choices_.other;
    std::vector<Tactic> tactics;
    for (const Rule rule : has_choices ? width_.rules : width_.rules.first(1)) {
      tactics.push_back({rule, {}});
    }
    attempt(tactics);
    tactics.clear();
    for (const Tactic plain : leading(width_.shortened_rules)) {
      for (const Shortening shortening : width_.shortenings)
        tactics.push_back({plain.rule, shortening});
    }
    attempt(tactics);
    best.favorites = leading(width_.rivals);
  }

  /// Tries the rule of a finished segment with each shortening.
  void shorten(SegmentParser& parser, BestSegment& best) const {
    const std::size_t end = best.segment.ends.back();
    for (const Shortening shortening : width_.shortenings) {
      parser.start(choices_, {best.favorites[0].rule, shortening}, best.begin, end);
      parser.extend(best.segment.codes.size());
      offer(best, parser.segment(), end);
    }
  }

  /// One different choice changes everything that the dictionary learns after it. So handing over
  /// to another tactic in mid-segment keeps the good first part, and gives the rest a new chance.
  void hand_over(SegmentParser& parser, BestSegment& best) const {
    const std::size_t end = best.segment.ends.back();
    const std::size_t codes = best.segment.codes.size();
    const std::size_t spacing = std::max(codes / (width_.handovers + 1), kMinHandoverSpacing);
    std::size_t leader = 0;
    std::size_t lowest = SIZE_MAX;
    parser.start(choices_, best.favorites[leader], best.begin, end);
    for (std::size_t at = spacing; at + spacing / 2 < codes; at += spacing) {
      parser.extend(at);
      const SegmentParser::Mark mark = parser.mark();
      // The tactic that led up to here has been followed to the end already, except at the first
      // point.
      const std::size_t known = at == spacing ? SIZE_MAX : leader;
      for (std::size_t rival = 0; rival < best.favorites.size(); ++rival) {
        if (rival == known) continue;
        parser.resume(mark, best.favorites[rival]);
        parser.extend(codes);
        if (const std::size_t rank = offer(best, parser.segment(), end); rank < lowest) {
          lowest = rank;
          leader = rival;
        }
      }
      parser.resume(mark, best.favorites[leader]);
    }
  }

  /// The first step. It gives nothing once that takes more than `most_bits`.
  std::vector<BestSegment> fill_dictionaries(double most_bits) {
    std::vector<BestSegment> segments;
    std::uint64_t bits = 0;
    for (std::size_t position = 0; position < choices_.size;) {
      BestSegment& best = segments.emplace_back(BestSegment{position, {}, {}});
      // No code is narrower than the first.
      const double affordable =
          (most_bits - static_cast<double>(bits)) / (choices_.min_code_size + 1);
      compare_tactics(
          best, choices_.size,
          static_cast<std::size_t>(std::min(affordable + 1, static_cast<double>(codes_to_fill_))));
      const Segment& segment = best.segment;
      for (std::size_t i = 0; width_.clear_spacing > 0 && i < segment.codes.size();
           i += width_.clear_spacing) {
        sites_.push_back({i == 0 ? position : segment.ends[i - 1], best.favorites[0],
                          bits + lzw::bits_of_codes(choices_.min_code_size, i)});
      }
      bits += bits_of(segment.codes.size());
      if (static_cast<double>(bits) > most_bits) return {};
      position = segment.ends.back();
    }
    sites_.push_back({choices_.size, {}, bits});
    return segments;
  }

  void measure_from(SegmentParser& parser, std::size_t from) {
    ClearSite& start = sites_[from];
    parser.start(choices_, start.tactic, start.position, choices_.size);
    std::uint64_t bits_before = 0;
    for (std::size_t to = from + 1; to < sites_.size(); ++to) {
      parser.extend(most_codes_, sites_[to].position);
      if (parser.position() < sites_[to].position) return;
      const std::size_t codes = parser.segment().codes.size();
      const std::uint64_t bits = start.bits_to.emplace_back(bits_of(codes));
      const auto usual = static_cast<float>(sites_[to].first_bits - sites_[to - 1].first_bits);
      if (codes > codes_to_fill_ && static_cast<float>(bits - bits_before) > usual * kGiveUp) {
        return;
      }
      bits_before = bits;
    }
  }

  void find_shortest_path() {
    sites_.front().bits = 0;
    for (std::size_t from = 0; from < sites_.size(); ++from) {
      const ClearSite& start = sites_[from];
      if (start.bits == std::numeric_limits<std::uint64_t>::max()) continue;
      for (std::size_t to = from + 1; const std::uint64_t bits : start.bits_to) {
        ClearSite& end = sites_[to++];
        if (start.bits + bits >= end.bits) continue;
        end.bits = start.bits + bits;
        end.from = from;
      }
    }
  }

  [[nodiscard]] std::vector<BestSegment> follow_path() const {
    std::vector<std::size_t> path;
    for (std::size_t to = sites_.size() - 1; to > 0; to = sites_[to].from) path.push_back(to);
    std::ranges::reverse(path);
    std::vector<BestSegment> segments(path.size());
    share(path.size(), [&](SegmentParser& parser, std::size_t i) {
      const ClearSite& end = sites_[path[i]];
      const ClearSite& start = sites_[end.from];
      parser.start(choices_, start.tactic, start.position, choices_.size);
      parser.extend(most_codes_, end.position);
      parser.cut_at(end.position);
      segments[i] = {start.position, parser.segment(), {start.tactic}};
    });
    // Now that a segment's end is known, another tactic may do better.
    for (std::size_t i = 0; width_.shortened_rules > 0 && i < path.size(); ++i) {
      compare_tactics(segments[i], sites_[path[i]].position, segments[i].segment.codes.size());
    }
    return segments;
  }

  const Choices& choices_;
  const ParseWidth& width_;
  Spares<SegmentParser>& parsers_;
  ThreadPool& pool_;
  std::size_t codes_to_fill_;
  std::size_t most_codes_;
  std::vector<ClearSite> sites_;
};

}  // namespace

lzw::Codes parse_exactly(const Choices& choices, const ParseWidth& width,
                         Spares<SegmentParser>& parsers, ThreadPool& pool,
                         std::optional<std::size_t> bytes_to_beat) {
  std::vector<lzw::Codes> parts((choices.size + kParsedPixelsPerPart - 1) / kParsedPixelsPerPart);
  pool.for_each(parts.size(), [&](std::size_t i) {
    const std::size_t begin = choices.size * i / parts.size();
    const std::size_t end = choices.size * (i + 1) / parts.size();
    const Choices part{choices.own + begin, choices.other + begin, choices.by_gaps + begin,
                       end - begin,         choices.min_code_size, choices.when_full};
    parts[i] = PartParser(part, width, parsers, pool).parse(bytes_to_beat);
  });
  if (std::ranges::any_of(parts, &lzw::Codes::empty)) return {};
  lzw::Codes codes = std::move(parts[0]);
  for (const lzw::Codes& part : std::span(parts).subspan(1)) {
    codes.insert(codes.end(), part.begin(), part.end());
  }
  return codes;
}

}  // namespace gifwright
