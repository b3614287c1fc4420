#include "rate/strips.hpp"

#include <cmath>

namespace gifwright {
namespace {

/// The strips have this share of the rows, within two bounds on their pixels. Fewer would not fill
/// a color table as a frame does.
constexpr double kRowShare = 1.0 / 8;
constexpr double kLeastStripPixels = 12 << 10;
constexpr double kMostStripPixels = 160 << 10;
/// Two tall bands can both miss the subject, and a width that is chosen by them is then 15% off.
constexpr std::uint32_t kLeastBands = 3;

}  // namespace

StripLayout::StripLayout(const Rect& canvas, std::uint32_t band_rows, double density)
    : is_kept_(canvas.height) {
  const double pixels = std::clamp(static_cast<double>(canvas.area()) * kRowShare * density,
                                   kLeastStripPixels, kMostStripPixels * density);
  const auto bands = std::max(
      static_cast<std::uint32_t>(std::lround(pixels / canvas.width / band_rows)), kLeastBands);
  const bool keeps_all = bands * band_rows >= canvas.height;
  const double pitch = static_cast<double>(canvas.height) / bands;
  for (std::uint32_t band = 0; band < (keeps_all ? 1 : bands); ++band) {
    // Even steps could fall in with lines of text.
    const double place = std::fmod(0.5 + band * kGoldenSection, 1) * (pitch - band_rows);
    const auto top = keeps_all ? 0 : static_cast<std::uint32_t>(band * pitch + place);
    for (std::uint32_t y = top; y < (keeps_all ? canvas.height : top + band_rows); ++y) {
      rows_.push_back(y);
      is_kept_[y] = true;
    }
  }
  rect_ = {0, 0, canvas.width, static_cast<std::uint32_t>(rows_.size())};
}

SparsePicture StripLayout::cut(const Picture& picture, const SparsePicture* patch) const {
  SparsePicture strips;
  strips.reshape(rect_, rect_, [&](std::uint32_t column, std::uint32_t y) {
    return !patch || patch->find(column * kSpanWidth, rows_[y]);
  });
  strips.for_each_run([&](const Rect& run) {
    std::copy_n(picture.at(run.left, rows_[run.top]), run.width, strips.at(run.left, run.top));
  });
  return strips;
}

Picture StripLayout::without_seams(const Picture& strips) const {
  constexpr std::uint32_t kMargin = 6;
  std::vector<std::uint32_t> inner;
  for (std::uint32_t y = 0; y < rect_.height; ++y) {
    const std::uint32_t above = y - std::min(y, kMargin);
    const std::uint32_t below = std::min(y + kMargin, rect_.height - 1);
    if (rows_[below] - rows_[above] == below - above) inner.push_back(y);
  }
  Picture kept({0, 0, rect_.width, static_cast<std::uint32_t>(inner.size())});
  for (std::uint32_t y = 0; y < inner.size(); ++y) {
    std::copy_n(strips.at(0, inner[y]), rect_.width, kept.at(0, y));
  }
  return kept;
}

std::uint64_t Excerpt::size_bytes() const {
  std::uint64_t bytes = 0;
  for (const FrameStrips& frame : frames) bytes += sizeof frame + frame.patch.size_bytes();
  return bytes;
}

std::uint64_t Excerpt::changed_pixels() const {
  std::uint64_t pixels = 0;
  for (const FrameStrips& frame : std::span(frames).subspan(1)) pixels += frame.patch.size();
  return pixels + pixels / frames.size();
}

Excerpts thinned(Excerpts excerpts, std::uint64_t (Excerpt::*measure)() const, std::uint64_t limit,
                 std::size_t least) {
  const auto priority = [](const auto& excerpt) { return excerpt->priority; };
  std::stable_sort(excerpts.begin() + 1, excerpts.end(),
                   [&](const auto& a, const auto& b) { return priority(a) > priority(b); });
  std::size_t count = 0;
  for (std::uint64_t sum = 0; count < excerpts.size(); ++count) {
    sum += (*excerpts[count].*measure)();
    if (sum > limit && count >= least) break;
  }
  excerpts.resize(count);
  std::ranges::sort(excerpts, {}, [](const auto& excerpt) { return excerpt->first_frame; });
  return excerpts;
}

}  // namespace gifwright
