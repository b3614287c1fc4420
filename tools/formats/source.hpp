// The one interface to inputs of every format.
#pragma once

#include <gifwright/limits.hpp>

#include <memory>
#include <optional>
#include <vector>

#include "formats/notices.hpp"
#include "formats/profiles.hpp"
#include "os/input.hpp"
#include "sources/playback.hpp"

namespace gifwright::tools {

/// What is known of an input before its pixels are decoded.
struct Outline {
  std::vector<Rect> sizes{};  ///< As shown, each once, in the order they appear.
  std::uint64_t untimed_frames = 0;
  std::uint64_t timed_frames = 0;  ///< For a video, an estimate.
  double timed_ms = 0;             ///< Their sum. For a video, what its header says.
  std::uint64_t pixels = 0;        ///< That playing is certain to decode.
  std::optional<std::uint32_t> plays{};
  std::optional<double> video_fps{};
  bool complete = true;  ///< False for a pipe, of which only the first frame is known.

  void add_size(const Rect& size) {
    if (std::ranges::find(sizes, size) == sizes.end()) sizes.push_back(size);
  }
  void add_frame(std::optional<double> own_ms, const Rect& stored) {
    ++(own_ms ? timed_frames : untimed_frames);
    timed_ms += own_ms.value_or(0);
    pixels += stored.area();
  }
};

/// The frames of one input.
class FrameSource {
 public:
  FrameSource() = default;
  FrameSource(const FrameSource&) = delete;
  FrameSource& operator=(const FrameSource&) = delete;
  virtual ~FrameSource() = default;

  /// Called before the first play(), if at all. It reads the structure, and checks the limits.
  virtual Outline outline() = 0;
  /// Moves the playback's clock past each frame in turn, and shows those that are wanted, until the
  /// clock has finished. It may be called again, unless the input is a pipe that is read once.
  virtual void play(Playback& playback) = 0;
};

/// What the sources of one job share.
struct Reading {
  std::optional<Rect> raw_size;
  Limits limits;
  unsigned threads;
  Notices& notices;
  Profiles& profiles;
  /// The size that the frames will be resized to, as far as it is known. A source that has far more
  /// may give them smaller, in the same shape.
  Rect final_size{};
};

using SharedInput = std::shared_ptr<InputFile>;

/// Throws if a picture of this size is over the limit.
void check_frame_size(const Rect& size, const Limits& limits, const std::string& name);

/// Tells the format by the content, and throws if it is none that can be read.
std::unique_ptr<FrameSource> open_source(const SharedInput& input, const Reading& reading);

std::unique_ptr<FrameSource> open_png(SharedInput input, const Reading& reading);
std::unique_ptr<FrameSource> open_netpbm(SharedInput input, const Reading& reading);
std::unique_ptr<FrameSource> open_raw(SharedInput input, const Rect& size, const Reading& reading);
// These read their input more than once, so it must be a whole file.
std::unique_ptr<FrameSource> open_gif(SharedInput input, const Reading& reading);
std::unique_ptr<FrameSource> open_jpeg(SharedInput input, const Reading& reading);
std::unique_ptr<FrameSource> open_webp(SharedInput input, const Reading& reading);
std::unique_ptr<FrameSource> open_video(SharedInput input, const Reading& reading);

}  // namespace gifwright::tools
