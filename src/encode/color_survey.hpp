#pragma once

#include <gifwright/encoder.hpp>

#include <vector>

#include "base/thread_pool.hpp"
#include "color/color_set.hpp"
#include "color/histogram.hpp"
#include "encode/encode_plan.hpp"

namespace gifwright {

/// Picks one set of colors for a whole animation, for Coding::max_colors.
class ColorSurvey final : public PictureConsumer {
 public:
  void add(const Picture& picture, double duration_ms, const GifFrame* gif) override;
  [[nodiscard]] std::vector<Color> result(const Coding& coding, ThreadPool& pool) const;

 private:
  Histogram histogram_{32768};
  bool has_transparency_ = false;
};

}  // namespace gifwright
