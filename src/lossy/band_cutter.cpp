#include "lossy/band_cutter.hpp"

#include <algorithm>
#include <cmath>

namespace gifwright {
namespace {

// These come from a regression over the bands of live video and of screen recordings. It foretells
// a band's time to within about 15%, and its codes to within 30%.
/// A change of color takes as long to search as so many plain pixels.
constexpr double kWorkPerChange = 2.5;
constexpr double kCodesPerChange = 0.8;
constexpr double kCodesPerPixel = 0.03;
/// What is left of a frame's say in the correction after one more frame.
constexpr double kCodeMemory = 0.5;

/// Each further band costs 50 to 150 bytes, whatever its size. Those bytes save the most time if a
/// frame's number of bands is the square root of its work over this. So a live frame gets up to
/// five bands at 480x270, and about fourteen at 1280x720.
constexpr double kWorkScale = 5000;
/// In a band with fewer codes, those bytes would be too large a share. At equal score, clips take
/// about 1.3% more bytes than with one band a frame, and with 1100 codes they would take 3% more. A
/// still is written only once, so there the bytes count for more.
constexpr double kLeastBandCodes = 2400;
constexpr double kLeastBandCodesOfStill = 12000;
/// From so much work on, a frame of an animation gets two bands, however few its codes. The top and
/// the bottom of a picture differ so much that a second dictionary costs next to nothing.
constexpr double kWorkForTwoBands = 80000;

double work_of(const RowLoad& row) { return row.searched + kWorkPerChange * row.color_changes; }

double codes_of(const RowLoad& row) {
  return kCodesPerPixel * row.searched + kCodesPerChange * row.color_changes;
}

double sum_over(const Demand& demand, double (*of)(const RowLoad&)) {
  double sum = 0;
  for (const RowLoad& row : demand.rows) sum += of(row);
  return sum;
}

}  // namespace

std::vector<Rect> BandCutter::cut(const Demand& demand, bool is_still) const {
  const double work = sum_over(demand, work_of);
  const double codes = sum_over(demand, codes_of) * written_codes_ / guessed_codes_;
  const double affordable =
      is_still ? codes / kLeastBandCodesOfStill
               : std::max(codes / kLeastBandCodes, work < kWorkForTwoBands ? 1.0 : 2.0);
  const double count = std::round(std::min(std::sqrt(work / kWorkScale), affordable));

  std::vector<Rect> bands{demand.rect};
  double passed = 0;
  for (const RowLoad& row : demand.rows) {
    const double middle = passed + work_of(row) / 2;
    Rect& last = bands.back();
    if (middle * count > work * static_cast<double>(bands.size()) && row.y > last.top) {
      const Rect rest{last.left, row.y, last.width, last.bottom() - row.y};
      last.height -= rest.height;
      bands.push_back(rest);
    }
    passed += work_of(row);
  }
  return bands;
}

void BandCutter::learn(const Demand& demand, std::size_t codes) {
  guessed_codes_ = kCodeMemory * guessed_codes_ + sum_over(demand, codes_of) + 1;
  written_codes_ = kCodeMemory * written_codes_ + static_cast<double>(codes) + 1;
}

}  // namespace gifwright
