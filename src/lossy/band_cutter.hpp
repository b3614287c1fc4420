#pragma once

#include <vector>

#include "lossy/demand.hpp"

namespace gifwright {

/// Cuts frames into bands of rows that threads can search at the same time. Each band starts with a
/// clear code, and so costs some bytes. The cuts follow from the content alone, so the file is the
/// same for any number of threads.
class BandCutter {
 public:
  /// The bands make up the demand's rectangle, and each takes about as long to search.
  [[nodiscard]] std::vector<Rect> cut(const Demand& demand, bool is_still) const;
  /// Tells it how many codes the search has written for that demand.
  void learn(const Demand& demand, std::size_t codes);

 private:
  // Over the last few frames. Their ratio corrects the next guess.
  double guessed_codes_ = 1;
  double written_codes_ = 1;
};

}  // namespace gifwright
