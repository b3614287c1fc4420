#pragma once

#include <gifwright/blocks.hpp>

#include <vector>

#include "os/output.hpp"

namespace gifwright::tools {

/// A picture of the bits that each pixel of the canvas has cost, summed over the frames.
class Heatmap {
 public:
  Heatmap(const std::string& path, std::uint32_t width, std::uint32_t height);

  /// Shares a code's bits among the `length` stored pixels of `image` from `first` on.
  void charge(const Image& image, std::uint64_t first, std::size_t length, unsigned bits);
  /// As a PNG: black for nothing, through purple and orange, to white for the dearest pixel.
  void write();

 private:
  OutputFile output_;
  Rect canvas_;
  std::vector<float> bits_;
};

}  // namespace gifwright::tools
