// Other encoders pick each pixel's color, and then compress what they picked. This one asks of each
// string in the LZW dictionary how well it would paint the pixels ahead, and writes the one whose
// length outweighs its error the most. The transparent index is one more color: what the canvas
// shows. Error diffusion runs inside the search, so what it gives up in one place is made up for
// nearby.
//
// Why it is fast: one vector scan per pixel yields a bit mask of the colors that are close enough
// to matter. Each dictionary entry has a mask of its children, and only the bits in both are
// followed.

#include "lossy/search.hpp"

#include <bit>
#include <limits>
#include <utility>

namespace gifwright {
namespace {

constexpr float kInfinity = std::numeric_limits<float>::infinity();

// These are in units of Tuning::price. More of each searches wider, and takes longer.
/// A string is dropped once it is this far behind the best.
constexpr float kSlack = 2.5F;
/// A color is within reach, and is tried, if it is at most this much worse than a pixel's best.
constexpr float kReach = 4;
/// A scan serves another pixel whose weighted squared distance from its own is at most this.
constexpr float kSameScan = 0.6F;

/// The n-th pixel of a string earns price * ((n + 3) / 4) ^ -kRewardPower: one more pixel saves
/// fewer bits where strings are long anyway.
constexpr float kRewardPower = 0.18F;
constexpr float kRewardKnee = 4;

/// Error is handed on up to this size, so that what no color can make up for does not smear.
constexpr float kErrorLimit = 16;
// Floyd and Steinberg's shares.
constexpr float kRight = 7.0F / 16;
constexpr float kBelowLeft = 3.0F / 16;
constexpr float kBelow = 5.0F / 16;
constexpr float kBelowRight = 1.0F / 16;

/// How often a full dictionary is checked for whether it still serves, in codes.
constexpr std::size_t kCheckInterval = 256;

/// From -0.5 to 0.5, by an 8x8 Bayer matrix.
float bayer_offset(std::uint32_t x, std::uint32_t y) {
  std::uint32_t rank = 0;
  for (unsigned bit = 0; bit < 3; ++bit) {
    rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  }
  return (static_cast<float>(rank) + 0.5F) / 64 - 0.5F;
}

Tone blend(Tone from, Tone to, float share) { return from + (to - from) * share; }

/// Decides when a full dictionary goes: once it covers fewer pixels per bit than it has on average,
/// the time of filling it included, a new one is the better bet.
class DictionaryLife {
 public:
  DictionaryLife(unsigned min_code_size, std::size_t position)
      : min_code_size_(min_code_size), start_(position), checked_(position) {}

  bool is_over_after_code(std::size_t position, std::size_t end) {
    if (++codes_ % kCheckInterval != 0) return false;
    const auto recent = static_cast<float>(position - std::exchange(checked_, position));
    const std::size_t to_fill = lzw::kTableSize - lzw::end_code(min_code_size_);
    if (codes_ + kCheckInterval > to_fill + lzw::kMaxCodesWhileFull) return true;
    if (codes_ < to_fill) return false;
    // A dictionary that is started shortly before the end would never pay back its slow start.
    if (static_cast<float>(end - position) < recent * 4) return false;
    const float average = static_cast<float>(position - start_) /
                          static_cast<float>(lzw::bits_of_codes(min_code_size_, codes_));
    return recent / (kCheckInterval * lzw::kMaxWidth) < average;
  }

  [[nodiscard]] bool has_codes() const { return codes_ > 0; }

 private:
  unsigned min_code_size_;
  std::size_t start_;
  std::size_t checked_;
  std::size_t codes_ = 0;
};

}  // namespace

void JointSearch::start(const SearchJob& job, const Rect& band) {
  job_ = &job;
  band_ = band;
  keep_symbol_ = static_cast<std::uint8_t>(job.palette.size());
  const float price = job.tuning.price;
  slack_ = kSlack * price;
  reach_ = kReach * price;
  carry_ = Tone{};
  scan_ = pin_ = {.tone = Tone{}, .limit = -kInfinity, .match = {}};
  prepared_ = 0;
  x_ = band.left;
  y_ = band.top;
  errors_.assign(std::bit_ceil(band.width + kPreparedPixels), Tone{});

  // Colors that are meant to mix need room for errors as large as their distances.
  float mean_spacing = 0;
  if (job.tuning.mixing != Mixing::slight) {
    for (std::size_t rank = 0; rank < job.palette.size(); ++rank) {
      spacings_[rank] = job.palette.spacing(rank);
      mean_spacing += spacings_[rank] / static_cast<float>(job.palette.size());
    }
  }
  const float limit = std::max(kErrorLimit, mean_spacing);
  error_limit_ = Tone{limit, limit, limit, 0};

  if (rewards_[1] != price) {
    for (std::size_t length = 1; length < rewards_.size(); ++length) {
      const float ease = (static_cast<float>(length - 1) + kRewardKnee) / kRewardKnee;
      rewards_[length] = rewards_[length - 1] + price * std::pow(ease, -kRewardPower);
    }
  }
  dictionary_.reset(job.min_code_size);
}

/// Brings `scan_` to the colors worth trying, and returns the squared error of the best choice.
inline float JointSearch::find_colors(Tone tone, Sensitivity sensitivity, float kept) {
  const Palette& palette = job_->palette;
  const float hue = sensitivity.hue();
  const float reach = reach_ / sensitivity.weight();
  const float least = std::min(kept, squared(tone - palette.tone(scan_.match.nearest), hue));
  if (squared(tone - scan_.tone, hue) <= reach * (kSameScan / kReach) &&
      least + reach / 2 <= scan_.limit && (least == kept || scan_.match.close != 0)) {
    return least;
  }
  const Palette::Match match = palette.scan(tone, hue, kept, reach);
  scan_ = {tone, std::min(kept, match.distance) + reach, match};
  return std::min(kept, match.distance);
}

inline void JointSearch::weigh_choices(PixelChoices& pixel) {
  const Tuning& tuning = job_->tuning;
  const Sensitivity sensitivity = pixel.sensitivity = pixel.goal->sensitivity();
  pixel.want +=
      arrived_ * blend(tuning.in_texture.pull, tuning.on_slopes.pull, sensitivity.smoothness());
  if (tuning.mixing == Mixing::ordered) {
    pixel.want[0] += bayer_offset(x_, y_) * spacings_[job_->palette.nearest(pixel.want).nearest];
  }
  const bool can_keep = job_->can_keep && pixel.shown != kTransparent;
  const float kept =
      can_keep ? squared(pixel.want - to_tone(pixel.shown), sensitivity.hue()) : kInfinity;
  pixel.base = sensitivity.cost(find_colors(pixel.want, sensitivity, kept));
  pixel.close = scan_.match.close;
  pixel.first = scan_.match.first;
  const float keep_loss = sensitivity.cost(kept) - pixel.base;
  pixel.keep_loss = keep_loss <= reach_ ? keep_loss : kInfinity;
}

/// For a hole or a pinned pixel. Its choices are all right, so they cost nothing.
inline void JointSearch::fix_choices(PixelChoices& pixel) {
  pixel.sensitivity = {0, 0, 0};
  pixel.close = pixel.first = 0;
  pixel.base = pixel.keep_loss = 0;
  if (pixel.goal->is_hole()) return;
  if (pin_.limit < 0 || squared(pixel.want - pin_.tone) != 0) {
    pin_ = {pixel.want, 0, job_->palette.nearest(pixel.want)};
  }
  pixel.close = std::uint64_t{1} << (pin_.match.nearest - pin_.match.first);
  pixel.first = pin_.match.first;
  if (!job_->can_keep || pixel.shown == kTransparent ||
      squared(pixel.want - to_tone(pixel.shown)) != 0) {
    pixel.keep_loss = kInfinity;
  }
}

/// A pixel's choices are weighed once, when a string first comes to it, with the error that the
/// leading string hands it. The others would hand it much the same, and so need not carry any.
inline void JointSearch::prepare(Tone carry) {
  PixelChoices& pixel = pixels_[prepared_ % kPreparedPixels];
  pixel.goal = job_->goals.at(x_, y_);
  pixel.shown = *job_->canvas.at(x_, y_);
  pixel.want = pixel.goal->tone();
  arrived_ = errors_[prepared_ & (errors_.size() - 1)] + carry;
  if (pixel.goal->is_free()) [[likely]] {
    weigh_choices(pixel);
  } else {
    fix_choices(pixel);
  }

  ++prepared_;
  pixel.ends_row = ++x_ == band_.right();
  if (pixel.ends_row) {
    x_ = band_.left;
    ++y_;
  }
}

inline Tone JointSearch::tone_of(const PixelChoices& pixel, std::uint8_t symbol) const {
  const bool kept = job_->can_keep && symbol == keep_symbol_;
  return kept ? to_tone(pixel.shown) : job_->palette.tone(symbol);
}

/// The error that a pixel hands on if it is written as `symbol`. It stops at holes and pins.
inline Tone JointSearch::error_from(const PixelChoices& pixel, Tone arrived,
                                    std::uint8_t symbol) const {
  if (!pixel.goal->is_free()) return Tone{};
  const Tuning& tuning = job_->tuning;
  const Tone retention = blend(tuning.in_texture.retention, tuning.on_slopes.retention,
                               pixel.sensitivity.smoothness());
  return clamp(pixel.goal->tone() + arrived * retention - tone_of(pixel, symbol), -error_limit_,
               error_limit_);
}

/// Extends each path whose loss is at most `limit` by each child that is worth trying at `pixel`.
inline std::size_t JointSearch::branch(const PixelChoices& pixel, std::span<const Path> from,
                                       float limit, Path* to) const {
  const Palette& palette = job_->palette;
  Path* const first = to;
  for (const Path path : from) {
    if (path.loss > limit) continue;
    if (pixel.keep_loss < kInfinity) {
      *to = {path.loss + pixel.keep_loss, dictionary_.child(path.code, keep_symbol_), keep_symbol_};
      to += to->code != lzw::kNoEntry;
    }
    auto colors = load<std::uint64_t>(&children_[path.code][pixel.first / 8]) & pixel.close;
    for (; colors != 0; colors &= colors - 1) {
      const auto rank = static_cast<std::uint8_t>(pixel.first + std::countr_zero(colors));
      *to++ = {path.loss + pixel.loss(palette.tone(rank)), dictionary_.child(path.code, rank),
               rank};
    }
  }
  return static_cast<std::size_t>(to - first);
}

/// Keeps the paths whose loss is at most `limit`, and tightens that until they fit the beam.
inline std::size_t JointSearch::prune(Path* paths, std::size_t count, float least,
                                      float limit) const {
  for (unsigned round = 0; round < 8; ++round) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Path path = paths[i];
      paths[kept] = path;
      kept += path.loss <= limit;
    }
    count = kept;
    if (count <= job_->tuning.beam) return count;
    limit = least + (limit - least) * 0.6F;
  }
  return job_->tuning.beam;
}

JointSearch::Choice JointSearch::best_string(std::size_t position) {
  const std::size_t longest = std::min<std::size_t>(band_.area() - position, lzw::kTableSize);
  Path* paths = paths_[0].data();
  Path* next = paths_[1].data();
  std::size_t count = 0;

  if (position == prepared_) prepare(carry_);
  const PixelChoices* here = &pixels_[position % kPreparedPixels];
  if (here->keep_loss < kInfinity) paths[count++] = {here->keep_loss, keep_symbol_, keep_symbol_};
  for (std::uint64_t colors = here->close; colors != 0; colors &= colors - 1) {
    const auto rank = static_cast<std::uint8_t>(here->first + std::countr_zero(colors));
    paths[count++] = {here->loss(job_->palette.tone(rank)), rank, rank};
  }

  Choice best{};
  float best_score = -kInfinity;
  for (std::size_t length = 1; count > 0; ++length) {
    std::size_t leader = 0;
    float least = paths[0].loss;
    for (std::size_t i = 1; i < count; ++i) {
      leader = paths[i].loss < least ? i : leader;
      least = std::min(least, paths[i].loss);
    }
    // Among equals the longer string wins, which is all there is to gain at quality 100.
    constexpr float kRounding = 1e-3F;
    if (const float score = rewards_[length] - least; score >= best_score - kRounding) {
      best_score = score;
      best = {paths[leader].code, length};
    }
    if (length == longest) break;
    if (position + length == prepared_) {
      prepare(here->ends_row ? Tone{} : error_from(*here, arrived_, paths[leader].symbol) * kRight);
    }
    here = &pixels_[(position + length) % kPreparedPixels];
    const float limit = rewards_[length] - best_score + slack_ + kRounding;
    if (count > job_->tuning.beam) count = prune(paths, count, least, limit);
    count = branch(*here, {paths, count}, limit, next);
    std::swap(paths, next);
  }
  return best;
}

void JointSearch::spell(Choice choice, std::uint8_t* symbols) const {
  for (std::size_t i = choice.length - 1; i > 0; --i) {
    symbols[i] = dictionary_.last_symbol(choice.code);
    choice.code = dictionary_.parent(choice.code);
  }
  symbols[0] = static_cast<std::uint8_t>(choice.code);
}

/// Diffuses the errors of the string that was chosen.
void JointSearch::commit(std::size_t position, std::span<const std::uint8_t> symbols,
                         SearchResult& result) {
  const std::size_t wrap = errors_.size() - 1;
  Tone* const errors = errors_.data();
  Tone carry = carry_;
  for (const std::uint8_t symbol : symbols) {
    const PixelChoices& here = pixels_[position % kPreparedPixels];
    if (!job_->can_keep || symbol != keep_symbol_) {
      result.served[symbol].add(here.goal->tone(), here.sensitivity.weight());
    }

    const Tone error = error_from(here, errors[position & wrap] + carry, symbol);
    const std::size_t below = position++ + band_.width;
    // Each slot of the ring is first set, from above left, and then added to. At the ends of a row
    // the shares that would wrap around to the other side are dropped.
    const bool starts_row = position == 1 || pixels_[(position - 2) % kPreparedPixels].ends_row;
    if (!starts_row) errors[(below - 1) & wrap] += error * kBelowLeft;
    errors[below & wrap] += error * kBelow;
    errors[(below + 1) & wrap] = here.ends_row ? Tone{} : error * kBelowRight;
    errors[(position - 1) & wrap] = Tone{};
    carry = here.ends_row ? Tone{} : error * kRight;
  }
  carry_ = carry;
}

void JointSearch::define(lzw::Code prefix, std::uint8_t symbol) {
  children_[dictionary_.next_code()] = {};
  skipped_ = dictionary_.child(prefix, symbol) != lzw::kNoEntry;
  if (skipped_) return dictionary_.skip();
  dictionary_.add(prefix, symbol);
  children_[prefix][symbol / 8] |= static_cast<std::uint8_t>(1U << symbol % 8);
}

void JointSearch::undo(lzw::Code prefix, std::uint8_t symbol) {
  dictionary_.undo();
  if (!skipped_) children_[prefix][symbol / 8] &= static_cast<std::uint8_t>(~(1U << symbol % 8));
}

void JointSearch::clear() {
  dictionary_.clear();
  std::fill_n(children_.begin(), lzw::clear_code(job_->min_code_size),
              decltype(children_)::value_type{});
}

SearchResult JointSearch::run(const SearchJob& job, const Rect& band, std::uint8_t* symbols) {
  start(job, band);
  SearchResult result;
  const std::size_t end = band.area();
  for (std::size_t position = 0; position < end;) {
    clear();
    result.codes.push_back(lzw::clear_code(job.min_code_size));
    DictionaryLife life(job.min_code_size, position);
    std::uint8_t assumed = 0;
    do {
      // The entry being defined is added as if this string began like the last, the only case in
      // which it can be used at once, and is corrected afterwards.
      const lzw::Code previous = result.codes.back();
      const bool defines = life.has_codes() && !dictionary_.full();
      if (defines) define(previous, assumed);
      const Choice choice = best_string(position);
      spell(choice, symbols + position);
      if (defines && symbols[position] != assumed) {
        undo(previous, assumed);
        define(previous, symbols[position]);
      }
      assumed = symbols[position];
      commit(position, {symbols + position, choice.length}, result);
      result.codes.push_back(choice.code);
      position += choice.length;
    } while (position < end && !life.is_over_after_code(position, end));
  }
  return result;
}

}  // namespace gifwright
