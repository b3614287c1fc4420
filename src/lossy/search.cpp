// Other encoders pick each pixel's color, and then compress what they picked. This one asks of each
// string in the LZW dictionary how well it would paint the pixels ahead, and writes the one whose
// length outweighs its error the most. The transparent index is one more color: what the canvas
// shows. Error diffusion runs inside the search, so what it gives up in one place is made up for
// nearby.
//
// Why it is fast: each pixel comes with the costs of the colors near it, and a bit mask of those
// that are close enough to matter. Each dictionary entry has a mask of its children, and only the
// bits in both are followed. A gap between the spans to search offers no choice, and a string of
// transparency crosses it in one step.

#include "lossy/search.hpp"

#include <bit>
#include <utility>

namespace gifwright {
namespace {

constexpr std::uint32_t kCodeBits = lzw::kDictionarySize - 1;
/// Tuning::lambda as a path's loss. The longest string earns under 1,500 of them, so sums fit.
constexpr std::uint32_t kStepsPerLambda = 256;
/// In lambdas: a loss that no path can bear.
constexpr float kUnbearable = 2048;

/// The n-th pixel of a string earns lambda * ((n + 3) / 4) ^ -kRewardPower: one more pixel saves
/// fewer bits where strings are long anyway.
constexpr float kRewardPower = 0.18F;
constexpr float kRewardKnee = 4;

/// How often a full dictionary is checked for whether it still serves, in codes.
constexpr std::size_t kCheckInterval = 256;

/// Decides when a full dictionary goes: once it covers fewer pixels per bit than it has on average,
/// the time of filling it included, a new one is the better bet.
class DictionaryLife {
 public:
  DictionaryLife(const SearchJob& job, std::size_t position)
      : min_code_size_(job.min_code_size),
        most_codes_(lzw::longest_segment(job.min_code_size, job.when_full)),
        start_(position),
        checked_(position) {}

  bool is_over_after_code(std::size_t position, std::size_t end) {
    if (++codes_ == most_codes_) return true;
    if (codes_ % kCheckInterval != 0) return false;
    const auto recent = static_cast<float>(position - std::exchange(checked_, position));
    if (codes_ < lzw::codes_to_fill(min_code_size_)) return false;
    // A dictionary that is started shortly before the end would never pay back its slow start.
    if (static_cast<float>(end - position) < recent * 4) return false;
    const float average = static_cast<float>(position - start_) /
                          static_cast<float>(lzw::bits_of_codes(min_code_size_, codes_));
    return recent / (kCheckInterval * lzw::kMaxWidth) < average;
  }

  [[nodiscard]] bool has_codes() const { return codes_ > 0; }

 private:
  unsigned min_code_size_;
  std::size_t most_codes_;
  std::size_t start_;
  std::size_t checked_;
  std::size_t codes_ = 0;
};

}  // namespace

/// The best string so far, in one number, so that keeping it takes no branch. The length ranks
/// below the score: among equals the longer string wins, which is all there is to gain at quality
/// 100.
class JointSearch::Lead {
 public:
  /// `score` is a multiple of the dictionary's size, like a loss.
  void offer(std::int64_t score, std::size_t length, std::uint32_t code) {
    const auto tail = static_cast<std::int64_t>(length << lzw::kMaxWidth | code);
    packed_ = std::max(packed_, score * kLengths + tail);
  }

  [[nodiscard]] std::uint32_t score() const {
    return static_cast<std::uint32_t>(packed_ >> kLengthBits) & ~kCodeBits;
  }
  [[nodiscard]] std::size_t length() const {
    return static_cast<std::size_t>(packed_ >> lzw::kMaxWidth & (kLengths - 1));
  }
  [[nodiscard]] lzw::Code code() const { return static_cast<lzw::Code>(packed_ & kCodeBits); }

 private:
  static constexpr unsigned kLengthBits = 16;
  static constexpr std::int64_t kLengths = 1 << kLengthBits;

  std::int64_t packed_ = 0;
};

JointSearch::JointSearch() {
  float lambdas = 0;
  for (std::size_t length = 1; length < rewards_.size(); ++length) {
    lambdas +=
        std::pow((static_cast<float>(length - 1) + kRewardKnee) / kRewardKnee, -kRewardPower);
    rewards_[length] = static_cast<Path>(lambdas * kStepsPerLambda) << lzw::kMaxWidth;
  }
}

inline JointSearch::Path JointSearch::loss_of(const PixelChoices& pixel, float cost) const {
  const auto steps = static_cast<std::int32_t>((cost - pixel.window.least) * loss_per_cost_);
  return static_cast<Path>(steps) << lzw::kMaxWidth;
}

inline JointSearch::Path JointSearch::keep_loss_of(const PixelChoices& pixel) const {
  const float steps = (pixel.keep_cost - pixel.window.least) * loss_per_cost_;
  const float bounded = std::min(steps, kUnbearable * kStepsPerLambda);
  return static_cast<Path>(static_cast<std::int32_t>(bounded)) << lzw::kMaxWidth;
}

/// Bit i: the entry has a child for rank `first + i`.
inline std::uint32_t JointSearch::children_of(lzw::Code code, std::uint32_t first) const {
  const auto bits = load<std::uint64_t>(&children_[code * kMaskBytes + first / 8]);
  return static_cast<std::uint32_t>(bits >> first % 8);
}

/// Extends each path by each child that is worth trying at `pixel`, and keeps those up to `limit`.
inline JointSearch::Path* JointSearch::branch(const PixelChoices& pixel, std::span<const Path> from,
                                              Path limit, Path* to, Path& leader) const {
  const Path keep_loss = keep_loss_of(pixel);
  const std::uint32_t first = pixel.first;
  const std::uint32_t close = pixel.window.close;
  Path least = UINT32_MAX;
  for (const Path path : from) {
    const auto code = static_cast<lzw::Code>(path & kCodeBits);
    const Path loss = path - code;
    const Path child = dictionary_.child(code, keep_symbol_);
    const Path kept = (loss + keep_loss + child) | (child == lzw::kNoEntry ? UINT32_MAX : 0);
    *to = kept;
    to += kept <= limit;
    least = std::min(least, kept);
    for (std::uint32_t colors = children_of(code, first) & close; colors != 0;
         colors &= colors - 1) {
      const auto i = static_cast<unsigned>(std::countr_zero(colors));
      const Path drawn = loss + loss_of(pixel, pixel.window.costs[i]) +
                         dictionary_.child(code, static_cast<std::uint8_t>(first + i));
      *to = drawn;
      to += drawn <= limit;
      least = std::min(least, drawn);
    }
  }
  leader = least;
  return to;
}

/// Keeps the paths up to `limit`, and tightens that until they fit the beam.
inline std::size_t JointSearch::prune(Path* paths, std::size_t count, Path leader,
                                      Path limit) const {
  for (;; limit = leader + (limit - leader) / 8 * 5) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Path path = paths[i];
      paths[kept] = path;
      kept += path <= limit;
    }
    count = kept;
    if (count <= job_->tuning.beam) return count;
  }
}

/// The longest string that is this one and up to so many transparent pixels.
inline JointSearch::StringMatch JointSearch::kept_through(StringMatch string,
                                                          std::size_t pixels) const {
  const std::size_t end = string.length + pixels;
  if (is_keep_run(string)) {
    const std::size_t length = std::min(end, keep_runs_.size());
    return {keep_runs_[length - 1], length};
  }
  for (; string.length < end; ++string.length) {
    const lzw::Code longer = dictionary_.child(string.code, keep_symbol_);
    if (longer == lzw::kNoEntry) break;
    string.code = longer;
  }
  return string;
}

/// Keeps the paths that get across. The others end within the gap, and may be the best there.
std::size_t JointSearch::cross_gap(std::span<Path> paths, std::size_t length, std::size_t gap,
                                   Lead& best, Path& leader) const {
  std::size_t count = 0;
  leader = UINT32_MAX;
  for (const Path path : paths) {
    const Path loss = path & ~kCodeBits;
    const StringMatch longer =
        kept_through({static_cast<lzw::Code>(path & kCodeBits), length}, gap);
    best.offer(std::int64_t{rewards_[longer.length]} - loss, longer.length, longer.code);
    if (longer.length < length + gap) continue;
    leader = std::min(leader, paths[count++] = loss + longer.code);
  }
  return count;
}

/// The strings of one pixel that are worth following.
inline std::size_t JointSearch::first_paths(const PixelChoices& pixel, Path* paths,
                                            Path& leader) const {
  leader = paths[0] = keep_loss_of(pixel) + keep_symbol_;
  std::size_t count = leader <= slack_ ? 1 : 0;
  for (std::uint32_t colors = pixel.window.close; colors != 0; colors &= colors - 1) {
    const auto i = static_cast<unsigned>(std::countr_zero(colors));
    const Path path = paths[count] = loss_of(pixel, pixel.window.costs[i]) + pixel.first + i;
    count += path <= slack_;
    leader = std::min(leader, path);
  }
  return count;
}

JointSearch::StringMatch JointSearch::best_string(std::size_t longest) {
  if (queue_.begin() == queue_.end()) queue_.extend(0);
  const PixelChoices* pixel = queue_.begin();
  Path* paths = paths_[0].data();
  Path* next = paths_[1].data();
  Path leader = 0;
  std::size_t count = 1;
  std::size_t length = 1;
  if (pixel->gap > 0) {
    const StringMatch run = kept_through({keep_symbol_, 1}, pixel->gap - 1);
    if (run.length < pixel->gap) return run;
    leader = paths[0] = run.code;
    length = run.length;
  } else {
    count = first_paths(*pixel, paths, leader);
  }

  Lead best;
  while (count > 0) {
    best.offer(std::int64_t{rewards_[length]} - (leader & ~kCodeBits), length, leader & kCodeBits);
    if (length == longest) break;
    if (++pixel == queue_.end()) {
      const auto code = static_cast<lzw::Code>(leader & kCodeBits);
      queue_.extend(length == 1 ? static_cast<std::uint8_t>(code) : dictionary_.last_symbol(code));
    }
    if (pixel->gap > 0) [[unlikely]] {
      count = cross_gap({paths, count}, length, pixel->gap, best, leader);
      length += pixel->gap;
      continue;
    }
    const Path allowance = slack_ - best.score();
    if (count > job_->tuning.beam)
      count = prune(paths, count, leader, rewards_[length] + allowance);
    count = static_cast<std::size_t>(
        branch(*pixel, {paths, count}, rewards_[++length] + allowance, next, leader) - next);
    std::swap(paths, next);
  }
  return {best.code(), best.length()};
}

void JointSearch::spell(StringMatch match, std::uint8_t* symbols) const {
  for (; !is_keep_run(match); --match.length) {
    if (match.length == 1) {
      symbols[0] = static_cast<std::uint8_t>(match.code);
      return;
    }
    symbols[match.length - 1] = dictionary_.last_symbol(match.code);
    match.code = dictionary_.parent(match.code);
  }
  std::fill_n(symbols, match.length, keep_symbol_);
}

inline void JointSearch::define(lzw::Code prefix, std::uint8_t symbol) {
  const auto code = static_cast<lzw::Code>(dictionary_.next_code());
  std::fill_n(&children_[code * kMaskBytes], kMaskBytes, 0);
  std::uint8_t& bits = children_[prefix * kMaskBytes + symbol / 8];
  skipped_ = (bits >> symbol % 8 & 1) != 0;
  if (skipped_) return dictionary_.skip();
  dictionary_.add(prefix, symbol);
  if (prefix == keep_runs_.back() && symbol == keep_symbol_) keep_runs_.push_back(code);
  bits |= static_cast<std::uint8_t>(1U << symbol % 8);
}

inline void JointSearch::undo(lzw::Code prefix, std::uint8_t symbol) {
  dictionary_.undo();
  if (skipped_) return;
  if (keep_runs_.back() == dictionary_.next_code()) keep_runs_.pop_back();
  children_[prefix * kMaskBytes + symbol / 8] &= static_cast<std::uint8_t>(~(1U << symbol % 8));
}

void JointSearch::clear() {
  dictionary_.clear();
  keep_runs_.assign(1, keep_symbol_);
  std::fill_n(children_.begin(), lzw::clear_code(job_->min_code_size) * kMaskBytes, 0);
}

SearchResult JointSearch::run(const SearchJob& job, const Rect& band, std::uint8_t* symbols) {
  job_ = &job;
  // Without a transparent index, any symbol that the dictionary has a row for will do.
  keep_symbol_ = job.can_keep ? static_cast<std::uint8_t>(job.palette.size()) : 0;
  loss_per_cost_ = kStepsPerLambda / job.tuning.lambda;
  slack_ = static_cast<Path>(job.tuning.slack * kStepsPerLambda) << lzw::kMaxWidth | kCodeBits;
  dictionary_.reset(job.min_code_size);
  queue_.start(job, band);
  SearchResult result;
  const std::size_t end = band.area();
  for (std::size_t position = 0; position < end;) {
    clear();
    result.codes.push_back(lzw::clear_code(job.min_code_size));
    DictionaryLife life(job, position);
    std::uint8_t assumed = 0;
    do {
      // The entry being defined is added as if this string began like the last, the only case in
      // which it can be used at once, and is corrected afterwards.
      const lzw::Code previous = result.codes.back();
      const bool defines = life.has_codes() && !dictionary_.full();
      if (defines) define(previous, assumed);
      const StringMatch match =
          best_string(std::min<std::size_t>(end - position, lzw::kDictionarySize));
      spell(match, symbols + position);
      if (defines && symbols[position] != assumed) {
        undo(previous, assumed);
        define(previous, symbols[position]);
      }
      assumed = symbols[position];
      queue_.commit({symbols + position, match.length}, result.centroids);
      result.codes.push_back(match.code);
      position += match.length;
    } while (position < end && !life.is_over_after_code(position, end));
  }
  return result;
}

}  // namespace gifwright
