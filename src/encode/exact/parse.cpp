// Two steps. The first fills one table after another, each with the rule that gets the farthest.
// The second takes places along that parse as candidates for clear codes, parses on from each, and
// finds the shortest path through them. That clears early where the picture changes its kind, and
// lets a full table live on where it still serves.

#include "encode/exact/parse.hpp"

#include <limits>

#include "base/tune.hpp"
#include "lzw/packer.hpp"

namespace gifwright {
namespace {

/// A larger frame is split at clear codes, for threads to share. Each split costs a few hundred
/// bytes at most.
constexpr std::size_t kPixelsPerPart = std::size_t{1} << 21;
TUNE(kGiveUp, 1.1F);
TUNE(kRulesN, 2);
TUNE(kSpacingN, 2048);
TUNE(kSmallJob, 4e6);

constexpr std::array kRules{Rule::continue_run, Rule::only_own, Rule::prefer_transparent,
                            Rule::only_other, Rule::prefer_own};

/// A place where a clear code may go.
struct Stop {
  std::size_t position;
  Rule rule;                 // The one that won here in the first step.
  std::uint64_t first_bits;  // The first step's size up to here.
  std::uint64_t bits = std::numeric_limits<std::uint64_t>::max();  // The shortest path's.
  std::size_t from = 0;
};

class PartParser {
 public:
  PartParser(const Choices& choices, const Search& search, StretchParser& parser)
      : choices_(choices),
        search_(search),
        parser_(parser),
        codes_to_fill_(lzw::kTableSize - lzw::end_code(choices.min_code_size)) {
    parser.look_ahead = search.look_ahead;
  }

  lzw::Codes parse() {
    lzw::Codes codes = fill_tables();
    if (stops_.size() <= 2) return codes;
    stops_.front().bits = 0;
    for (std::size_t from = 0; from + 1 < stops_.size(); ++from) relax_from(from);
    return stops_.back().bits < stops_.back().first_bits ? follow_path() : codes;
  }

 private:
  /// Counts the clear code or end code that closes the stretch.
  [[nodiscard]] std::uint64_t bits_of(std::size_t codes) const {
    return lzw::bits_of_codes(choices_.min_code_size, codes + 1);
  }

  void append(const lzw::Codes& stretch, lzw::Codes& codes) const {
    codes.push_back(lzw::clear_code(choices_.min_code_size));
    codes.insert(codes.end(), stretch.begin(), stretch.end());
  }

  Rule best_table_from(std::size_t position, Stretch& best) {
    Rule winner = kRules[0];
    const unsigned rules = choices_.own == choices_.other ? 1 : search_.rules;
    for (unsigned i = 0; i < rules; ++i) {
      parser_.start(choices_, kRules[i], position, choices_.size);
      parser_.extend(i == 0 ? codes_to_fill_ : best.codes.size());
      const Stretch& tried = parser_.stretch();
      if (i == 0 || tried.ends.back() > best.ends.back() ||
          tried.codes.size() < best.codes.size()) {
        best = tried;
        winner = kRules[i];
      }
    }
    return winner;
  }

  lzw::Codes fill_tables() {
    lzw::Codes codes;
    Stretch stretch;
    std::uint64_t bits = 0;
    for (std::size_t position = 0; position < choices_.size; position = stretch.ends.back()) {
      const Rule rule = best_table_from(position, stretch);
      append(stretch.codes, codes);
      for (std::size_t i = 0; search_.clear_spacing > 0 && i < stretch.codes.size();
           i += search_.clear_spacing) {
        stops_.push_back({i == 0 ? position : stretch.ends[i - 1], rule,
                          bits + lzw::bits_of_codes(choices_.min_code_size, i)});
      }
      bits += bits_of(stretch.codes.size());
    }
    stops_.push_back({choices_.size, {}, bits});
    return codes;
  }

  void relax_from(std::size_t from) {
    const Stop& start = stops_[from];
    if (start.bits == std::numeric_limits<std::uint64_t>::max()) return;
    parser_.start(choices_, start.rule, start.position, choices_.size);
    std::uint64_t bits_before = 0;
    for (std::size_t to = from + 1; to < stops_.size(); ++to) {
      // A string that runs past the stop is cut there, since every prefix is in the table too.
      parser_.extend(codes_to_fill_ + lzw::kMaxCodesWhileFull - 1, stops_[to].position);
      if (parser_.position() < stops_[to].position) return;
      const std::size_t codes = parser_.stretch().codes.size();
      const std::uint64_t bits = bits_of(codes);
      if (start.bits + bits < stops_[to].bits) {
        stops_[to].bits = start.bits + bits;
        stops_[to].from = from;
      }
      const auto usual = static_cast<float>(stops_[to].first_bits - stops_[to - 1].first_bits);
      if (codes > codes_to_fill_ && static_cast<float>(bits - bits_before) > usual * kGiveUp) return;
      bits_before = bits;
    }
  }

  lzw::Codes follow_path() {
    std::vector<std::size_t> path;
    for (std::size_t to = stops_.size() - 1; to > 0; to = stops_[to].from) path.push_back(to);
    lzw::Codes codes;
    for (; !path.empty(); path.pop_back()) {
      const Stop& end = stops_[path.back()];
      const Stop& start = stops_[end.from];
      for (std::size_t position = start.position; position < end.position;) {
        parser_.start(choices_, start.rule, position, end.position);
        parser_.extend(codes_to_fill_ + lzw::kMaxCodesWhileFull - 1);
        append(parser_.stretch().codes, codes);
        position = parser_.position();
      }
    }
    return codes;
  }

  const Choices& choices_;
  const Search& search_;
  StretchParser& parser_;
  std::size_t codes_to_fill_;
  std::vector<Stop> stops_;
};

}  // namespace

Search Search::for_effort(Effort effort, std::uint64_t pixels) {
  if (effort == Effort::fast) return {1, 0, false};
  if (effort == Effort::max) return {kRules.size(), 256, true};
  if ((float)pixels < kSmallJob) return {kRules.size(), 1024, false};
  return {(unsigned)kRulesN, (unsigned)kSpacingN, false};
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
