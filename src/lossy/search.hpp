#pragma once

#include <array>
#include <optional>
#include <vector>

#include "color/palette.hpp"
#include "lossy/goals.hpp"
#include "lossy/tuning.hpp"
#include "lzw/dictionary.hpp"

namespace gifwright {

/// What all bands of a frame share. Symbols are ranks in the palette, and the one after the last
/// rank, if `can_keep`, is transparent.
struct SearchJob {
  const Goals& goals;
  const Picture& canvas;
  const Palette& palette;
  const Tuning& tuning;
  bool can_keep;
  unsigned min_code_size;
};

struct SearchResult {
  lzw::Codes codes;
  /// The goals of the pixels that took each color: their mean is a better color for them.
  std::array<ToneSum, kMaxColors> served;
};

/// Chooses colors, dither, transparency and LZW strings for a band of rows, all in one search.
class JointSearch {
 public:
  /// Writes the band's symbols to `symbols`.
  SearchResult run(const SearchJob& job, const Rect& band, std::uint8_t* symbols);

 private:
  /// What a pixel wants, and the ways of writing it that are worth trying.
  struct PixelChoices {
    Tone want;            // Its goal, pulled by the error that is diffused to it.
    std::uint64_t close;  // The colors worth trying: bit i is rank `first + i`.
    std::uint32_t first;
    Sensitivity sensitivity;
    float base;  // The cost of its best choice.
    float
        keep_loss;  // What leaving it transparent costs above that. Infinite if that is no choice.
    const Goal* goal;
    Pixel shown;  // What the canvas has.
    bool ends_row;

    [[nodiscard]] float loss(Tone color) const {
      return sensitivity.cost(squared(want - color, sensitivity.hue())) - base;
    }
  };

  /// A scan of the palette, which serves later pixels too while they are much like its own.
  struct Scan {
    Tone tone;
    float limit;  // The squared distance up to which it found colors.
    Palette::Match match;
  };

  /// A string in the dictionary that might be written next.
  struct Path {
    float loss;  // Its pixels' costs above their bases.
    lzw::Code code;
    std::uint8_t symbol;  // Its last.
  };

  struct Choice {
    lzw::Code code;
    std::size_t length;
  };

  /// No string is longer than the dictionary, and the search looks one pixel past it.
  static constexpr std::size_t kPreparedPixels = 2 * lzw::kTableSize;
  /// Each path in the beam can go on with every color in a window, or with transparency.
  static constexpr std::size_t kMaxPaths = Tuning::kMaxBeam * (kWindow + 1);

  void start(const SearchJob& job, const Rect& band);
  void prepare(Tone carry);
  void weigh_choices(PixelChoices& pixel);
  void fix_choices(PixelChoices& pixel);
  float find_colors(Tone tone, Sensitivity sensitivity, float kept);
  [[nodiscard]] Tone tone_of(const PixelChoices& pixel, std::uint8_t symbol) const;
  [[nodiscard]] Tone error_from(const PixelChoices& pixel, Tone arrived, std::uint8_t symbol) const;
  Choice best_string(std::size_t position);
  std::size_t branch(const PixelChoices& pixel, std::span<const Path> from, float limit,
                     Path* to) const;
  std::size_t prune(Path* paths, std::size_t count, float least, float limit) const;
  void commit(std::size_t position, std::span<const std::uint8_t> symbols, SearchResult& result);
  void spell(Choice choice, std::uint8_t* symbols) const;
  void define(lzw::Code prefix, std::uint8_t symbol);
  void undo(lzw::Code prefix, std::uint8_t symbol);
  void clear();

  const SearchJob* job_ = nullptr;
  Rect band_;
  std::uint8_t keep_symbol_ = 0;
  float slack_ = 0;
  float reach_ = 0;
  Tone error_limit_{};
  Tone carry_{};  // The error that the last written pixel hands to its right.

  std::size_t prepared_ = 0;  // Pixels are ready up to this position, which is at (x_, y_).
  std::uint32_t x_ = 0;
  std::uint32_t y_ = 0;
  Tone arrived_{};  // The error that reached the last of them.
  Scan scan_{};
  Scan pin_{};  // The last one for a pinned color.
  std::array<PixelChoices, kPreparedPixels> pixels_;
  std::vector<Tone> errors_;  // Diffused to the pixels below, by position, in a ring.
  std::array<float, kMaxColors> spacings_{};
  std::array<float, lzw::kTableSize + 1> rewards_{};  // By a string's length.
  std::array<std::array<Path, kMaxPaths>, 2> paths_;

  lzw::Dictionary dictionary_;
  /// For each code, a bit for each color that it has a child for.
  std::array<std::array<std::uint8_t, kMaxColors / 8>, lzw::kTableSize> children_{};
  bool skipped_ = false;
};

}  // namespace gifwright
