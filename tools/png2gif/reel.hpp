#pragma once

#include <functional>

#include "files/file.hpp"
#include "support/pixels.hpp"

namespace gifwright::tools {

/// Records frames in a temporary file, to play them backwards. It stores what each one covered up.
class Reel {
 public:
  using Take =
      std::function<void(const ImageView& picture, const Rect& changed, double duration_ms)>;

  void record(const ImageView& picture, const Rect& changed, double duration_ms);
  /// From the last frame but one down to the second, or the first.
  void play_backwards(bool include_first, const Take& take);

 private:
  /// Follows the pixels that it describes, so that the file can be read from its end.
  struct Footer {
    Rect rect;
    double duration_ms;  // Of the frame that those pixels belong to.
  };

  void read_back(std::span<std::uint8_t> bytes);

  File file_ = File::scratch();
  std::uint64_t size_ = 0;
  Picture latest_;
  double latest_duration_ms_ = 0;
};

}  // namespace gifwright::tools
