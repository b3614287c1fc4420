// Three steps. The first fills one table after another, each with the tactic that gets the
// farthest. The second takes places along that parse as candidates for clear codes, parses on from
// each, and finds the shortest path through them. That clears early where the picture changes its
// kind, and lets a full table live on where it still serves. The third lets tactics take turns in a
// stretch.

#include "encode/exact/parse.hpp"

#include <limits>

#include "lzw/packer.hpp"

namespace gifwright {
namespace {

/// A larger frame is split at clear codes, for threads to share. Each split costs a few hundred
/// bytes at most.
constexpr std::size_t kPixelsPerPart = std::size_t{1} << 22;
/// A full table is followed no further once it takes this many times the bits of the first step.
constexpr float kGiveUp = 1.1F;
/// In codes. Tactics seldom differ over fewer.
constexpr std::size_t kMinHandoverSpacing = 8;

/// Those that win most often come first.
constexpr std::array kRules{Rule::prefer_transparent, Rule::only_other, Rule::only_own,
                            Rule::continue_run, Rule::prefer_own};
/// Which of them wins is much a matter of luck, so they are spread wide.
constexpr auto kFlexes =
    std::to_array<Flex>({{3, 0.4F},   {12, 0.15F}, {2, 1.0F},   {48, 0.3F}, {1, 0.2F},  {6, 0.6F},
                         {24, 0.07F}, {4, 0.03F},  {200, 0.2F}, {8, 0.25F}, {1, 0.5F},  {2, 0.3F},
                         {16, 0.45F}, {3, 0.12F},  {100, 0.1F}, {1, 1.6F},  {5, 0.8F},  {2, 0.65F},
                         {32, 0.18F}, {1, 0.08F},  {10, 0.35F}, {4, 0.22F}, {64, 0.5F}, {2, 0.0F}});

/// A place where a clear code may go.
struct Stop {
  std::size_t position;
  Tactic tactic;             // The one that won here in the first step.
  std::uint64_t first_bits;  // The first step's size up to here.
  std::uint64_t bits = std::numeric_limits<std::uint64_t>::max();  // The shortest path's.
  std::size_t from = 0;
};

/// The best stretch found from `begin`, and the tactics that did best there, the winner first.
struct Leg {
  std::size_t begin;
  Stretch stretch;
  std::vector<Tactic> favorites;
};

/// Of stretches towards `end`, the one that gets farther ranks lower, and then the shorter one.
std::size_t rank_of(const Stretch& stretch, std::size_t end) {
  return end - stretch.ends.back() + stretch.codes.size();
}

class PartParser {
 public:
  PartParser(const Choices& choices, const Search& search, StretchParser& parser)
      : choices_(choices),
        search_(search),
        parser_(parser),
        codes_to_fill_(lzw::kTableSize - lzw::end_code(choices.min_code_size)),
        most_codes_(codes_to_fill_ + lzw::kMaxCodesWhileFull - 1) {}

  lzw::Codes parse() {
    std::vector<Leg> legs = fill_tables();
    if (stops_.size() > 2) {
      stops_.front().bits = 0;
      for (std::size_t from = 0; from + 1 < stops_.size(); ++from) relax_from(from);
      if (stops_.back().bits < stops_.back().first_bits) legs = follow_path();
    }
    lzw::Codes codes;
    for (Leg& leg : legs) {
      if (search_.handovers > 0) hand_over(leg);
      codes.push_back(lzw::clear_code(choices_.min_code_size));
      codes.insert(codes.end(), leg.stretch.codes.begin(), leg.stretch.codes.end());
    }
    return codes;
  }

 private:
  /// Counts the clear code or end code that closes the stretch.
  [[nodiscard]] std::uint64_t bits_of(std::size_t codes) const {
    return lzw::bits_of_codes(choices_.min_code_size, codes + 1);
  }

  /// Finishes the parse at hand in at most `codes` codes, and keeps it if it is the best so far.
  std::size_t finish_attempt(Leg& leg, std::size_t end, std::size_t codes) {
    parser_.extend(codes);
    const std::size_t rank = rank_of(parser_.stretch(), end);
    if (leg.stretch.codes.empty() || rank < rank_of(leg.stretch, end))
      leg.stretch = parser_.stretch();
    return rank;
  }

  /// Tries the rules, and then the best of them with each flex.
  void compare_tactics(Leg& leg, std::size_t end, std::size_t codes) {
    using Result = std::pair<std::size_t, Tactic>;
    std::vector<Result> results;  // By rank.
    const auto attempt = [&](Tactic tactic) {
      parser_.start(choices_, tactic, leg.begin, end);
      const std::size_t rank = finish_attempt(leg, end, codes);
      results.emplace(std::ranges::upper_bound(results, rank, {}, &Result::first), rank, tactic);
    };
    const auto best = [&](std::size_t count) {
      std::vector<Tactic> tactics(std::min(count, results.size()));
      for (std::size_t i = 0; i < tactics.size(); ++i) tactics[i] = results[i].second;
      return tactics;
    };
    for (const Rule rule :
         std::span(kRules).first(choices_.own == choices_.other ? 1 : search_.rules)) {
      attempt({rule, {}});
    }
    for (const Tactic plain : best(search_.flexed_rules)) {
      for (const Flex flex : search_.flexes) attempt({plain.rule, flex});
    }
    leg.favorites = best(search_.rivals);
  }

  /// One other choice changes all that the table learns after it. So each handover is a new draw
  /// for the rest of the stretch, which keeps the luck of its front.
  void hand_over(Leg& leg) {
    const std::size_t end = leg.stretch.ends.back();
    const std::size_t codes = leg.stretch.codes.size();
    const std::size_t spacing = std::max(codes / (search_.handovers + 1), kMinHandoverSpacing);
    std::size_t leader = 0;
    std::size_t lowest = SIZE_MAX;
    parser_.start(choices_, leg.favorites[leader], leg.begin, end);
    for (std::size_t at = spacing; at + spacing / 2 < codes; at += spacing) {
      parser_.extend(at);
      const StretchParser::Mark mark = parser_.mark();
      // Whoever led up to here has been followed to the end, except at the first point.
      const std::size_t known = at == spacing ? SIZE_MAX : leader;
      for (std::size_t rival = 0; rival < leg.favorites.size(); ++rival) {
        if (rival == known) continue;
        parser_.resume(mark, leg.favorites[rival]);
        if (const std::size_t rank = finish_attempt(leg, end, codes); rank < lowest) {
          lowest = rank;
          leader = rival;
        }
      }
      parser_.resume(mark, leg.favorites[leader]);
    }
  }

  std::vector<Leg> fill_tables() {
    std::vector<Leg> legs;
    std::uint64_t bits = 0;
    for (std::size_t position = 0; position < choices_.size;) {
      Leg& leg = legs.emplace_back(Leg{position, {}, {}});
      compare_tactics(leg, choices_.size, codes_to_fill_);
      const Stretch& stretch = leg.stretch;
      for (std::size_t i = 0; search_.clear_spacing > 0 && i < stretch.codes.size();
           i += search_.clear_spacing) {
        stops_.push_back({i == 0 ? position : stretch.ends[i - 1], leg.favorites[0],
                          bits + lzw::bits_of_codes(choices_.min_code_size, i)});
      }
      bits += bits_of(stretch.codes.size());
      position = stretch.ends.back();
    }
    stops_.push_back({choices_.size, {}, bits});
    return legs;
  }

  void relax_from(std::size_t from) {
    const Stop& start = stops_[from];
    if (start.bits == std::numeric_limits<std::uint64_t>::max()) return;
    parser_.start(choices_, start.tactic, start.position, choices_.size);
    std::uint64_t bits_before = 0;
    for (std::size_t to = from + 1; to < stops_.size(); ++to) {
      parser_.extend(most_codes_, stops_[to].position);
      if (parser_.position() < stops_[to].position) return;
      const std::size_t codes = parser_.stretch().codes.size();
      const std::uint64_t bits = bits_of(codes);
      if (start.bits + bits < stops_[to].bits) {
        stops_[to].bits = start.bits + bits;
        stops_[to].from = from;
      }
      const auto usual = static_cast<float>(stops_[to].first_bits - stops_[to - 1].first_bits);
      if (codes > codes_to_fill_ && static_cast<float>(bits - bits_before) > usual * kGiveUp) {
        return;
      }
      bits_before = bits;
    }
  }

  std::vector<Leg> follow_path() {
    std::vector<std::size_t> path;
    for (std::size_t to = stops_.size() - 1; to > 0; to = stops_[to].from) path.push_back(to);
    std::vector<Leg> legs;
    for (; !path.empty(); path.pop_back()) {
      const Stop& end = stops_[path.back()];
      const Stop& start = stops_[end.from];
      parser_.start(choices_, start.tactic, start.position, choices_.size);
      parser_.extend(most_codes_, end.position);
      parser_.cut_at(end.position);
      Leg& leg = legs.emplace_back(Leg{start.position, parser_.stretch(), {start.tactic}});
      // Now that its end is known, another tactic may do better.
      if (search_.flexed_rules > 0) compare_tactics(leg, end.position, leg.stretch.codes.size());
    }
    return legs;
  }

  const Choices& choices_;
  const Search& search_;
  StretchParser& parser_;
  std::size_t codes_to_fill_;
  std::size_t most_codes_;
  std::vector<Stop> stops_;
};

}  // namespace

Search Search::for_effort(Effort effort, std::uint64_t work) {
  // These jobs take a few tenths of a second.
  constexpr std::uint64_t kSmallJob = 6'000'000;
  constexpr std::uint64_t kMediumJob = 18'000'000;
  if (effort == Effort::fast) return {1, 0, {}, 0};
  if (effort == Effort::max && work < kMediumJob) {
    return {kRules.size(), kRules.size(), kFlexes, 128, 12, 12};
  }
  if (effort == Effort::max) return {kRules.size(), 3, std::span(kFlexes).first(8), 256, 6, 6};
  if (work < kSmallJob) return {kRules.size(), 1, std::span(kFlexes).first(2), 1024};
  if (work < kMediumJob) return {3, 1, std::span(kFlexes).first(1), 2048};
  return {3, 0, {}, 2048};
}

lzw::Codes parse_exactly(const Choices& choices, const Search& search,
                         Spares<StretchParser>& parsers, ThreadPool& pool) {
  std::vector<lzw::Codes> parts((choices.size + kPixelsPerPart - 1) / kPixelsPerPart);
  pool.for_each(parts.size(), [&](std::size_t i) {
    const std::size_t begin = choices.size * i / parts.size();
    const std::size_t end = choices.size * (i + 1) / parts.size();
    const Choices part{choices.own + begin, choices.other + begin, end - begin,
                       choices.min_code_size};
    parts[i] = parsers.with(
        [&](StretchParser& parser) { return PartParser(part, search, parser).parse(); });
  });
  lzw::Codes codes = std::move(parts[0]);
  for (const lzw::Codes& part : std::span(parts).subspan(1)) {
    codes.insert(codes.end(), part.begin(), part.end());
  }
  return codes;
}

}  // namespace gifwright
