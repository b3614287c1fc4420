#pragma once

#include <array>

#include "lossy/pixel_queue.hpp"
#include "lzw/dictionary.hpp"

namespace gifwright {

struct SearchResult {
  lzw::Codes codes;
  Centroids centroids;
};

/// Chooses colors, dither, transparency and LZW strings for a band of rows, all in one search.
class JointSearch {
 public:
  JointSearch();

  /// Writes the band's symbols to `symbols`.
  SearchResult run(const SearchJob& job, const Rect& band, std::uint8_t* symbols);

 private:
  /// A string in the dictionary that might be written next. The low bits hold its code, and the
  /// others its loss: what its pixels cost above their best choices. So the best path is the least.
  using Path = std::uint32_t;

  /// A string of the dictionary, as a way to write the pixels ahead.
  struct StringMatch {
    lzw::Code code;
    std::size_t length;
  };

  /// Each path in the beam can go on with every color in a window, or with transparency.
  static constexpr std::size_t kMaxPaths = Tuning::kMaxBeam * (kWindow + 1) + 1;
  static constexpr std::size_t kMaskBytes = kMaxColors / 8;

  [[nodiscard]] Path loss_of(const PixelChoices& pixel, float cost) const;
  [[nodiscard]] Path keep_loss_of(const PixelChoices& pixel) const;
  [[nodiscard]] std::uint32_t children_of(lzw::Code code, std::uint32_t first) const;
  class Lead;

  [[nodiscard]] bool is_keep_run(StringMatch string) const {
    return string.length <= keep_runs_.size() && keep_runs_[string.length - 1] == string.code;
  }
  [[nodiscard]] StringMatch kept_through(StringMatch string, std::size_t pixels) const;
  std::size_t cross_gap(std::span<Path> paths, std::size_t length, std::size_t gap, Lead& best,
                        Path& leader) const;
  std::size_t first_paths(const PixelChoices& pixel, Path* paths, Path& leader) const;
  StringMatch best_string(std::size_t longest);
  Path* branch(const PixelChoices& pixel, std::span<const Path> from, Path limit, Path* to,
               Path& leader) const;
  std::size_t prune(Path* paths, std::size_t count, Path leader, Path limit) const;
  void spell(StringMatch match, std::uint8_t* symbols) const;
  void define(lzw::Code prefix, std::uint8_t symbol);
  void undo(lzw::Code prefix, std::uint8_t symbol);
  void clear();

  const SearchJob* job_ = nullptr;
  std::uint8_t keep_symbol_ = 0;
  float loss_per_cost_ = 0;
  Path slack_ = 0;  // Tuning::slack, with all code bits set.
  PixelQueue queue_;
  std::array<Path, lzw::kDictionarySize + 2> rewards_{};  // By a string's length.
  std::array<std::array<Path, kMaxPaths>, 2> paths_{};

  lzw::Dictionary dictionary_;
  /// For each code, a bit for each color that it has a child for. The last is read as a whole word.
  std::array<std::uint8_t, lzw::kDictionarySize * kMaskBytes + sizeof(std::uint64_t)> children_{};
  lzw::Codes keep_runs_;  // The n-th is the code for n + 1 transparent pixels.
  bool skipped_ = false;
};

}  // namespace gifwright
