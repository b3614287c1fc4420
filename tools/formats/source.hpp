// The one interface to inputs of every format.
#pragma once

#include <gifwright/job.hpp>

#include <memory>

#include "base/thread_pool.hpp"
#include "formats/pixels.hpp"
#include "formats/profiles.hpp"
#include "os/input.hpp"

namespace gifwright::tools {

/// What is known of an input before its pixels are decoded.
struct Outline {
  SourceKind kind = SourceKind::pictures;
  std::vector<Rect> sizes{};  ///< As shown, each once, in the order they appear.
  /// As in FrameSource. Of a pipe that is read once, only the first size is known.
  std::uint64_t frames = 0;
  double duration_ms = 0;
  double fps = 0;
  std::optional<std::uint32_t> plays{};
  std::uint64_t pixels = 0;  ///< That playing is certain to decode.
  bool has_untimed_frames = false;
  std::vector<Color> indexed_colors{};  ///< A paletted PNG's, by their indices.

  void add_size(const Rect& size) {
    if (std::ranges::find(sizes, size) == sizes.end()) sizes.push_back(size);
  }
  void add_frame(std::optional<double> own_ms, const Rect& stored) {
    if (own_ms) kind = SourceKind::animation;
    has_untimed_frames |= !own_ms;
    ++frames;
    duration_ms = has_untimed_frames ? 0 : duration_ms + own_ms.value_or(0);
    pixels += stored.area();
  }
};

/// A frame whose pixels are yet to be made. Those of a still need not be, if it is not wanted.
struct CodedFrame {
  std::optional<double> duration_ms{};
  /// If there is one, it may run on any thread, while later frames are read. It owns what it uses.
  std::function<Picture()> decode{};
  /// Makes the picture and its change of what was decoded, in the frames' order. Without `decode`,
  /// it runs before the reader is called again.
  std::function<SourceFrame(Picture& decoded)> compose = [](Picture& decoded) {
    return SourceFrame{decoded.view()};
  };
  /// The frames that follow do not need `compose` to have run, and have the same size.
  bool can_be_skipped = false;
};

/// The frames of one input.
class FormatReader {
 public:
  FormatReader() = default;
  FormatReader(const FormatReader&) = delete;
  FormatReader& operator=(const FormatReader&) = delete;
  virtual ~FormatReader() = default;

  /// Called first, if at all. It reads the structure, and checks the limits.
  virtual Outline outline() = 0;
  /// As FrameSource::seek, which for all but video goes to the first frame. Reading begins with
  /// this. A pipe that is read once allows no second call.
  virtual double seek(double time_ms) = 0;
  virtual std::optional<CodedFrame> next() = 0;
  /// No more frames are wanted, until the next seek().
  virtual void close() {}
};

/// What the readers of one job share.
struct Reading {
  std::optional<Rect> raw_size;
  Limits limits;
  ThreadPool& pool;
  Notices& notices;
  Profiles& profiles;
  /// As in SourceNeeds.
  Rect final_size{};
};

using SharedInput = std::shared_ptr<InputFile>;

/// Throws if a picture of this size is over the limit.
void check_frame_size(const Rect& size, const Limits& limits, const std::string& name);

/// Tells the format by the content, and throws if it is none that can be read.
std::unique_ptr<FormatReader> open_source(const SharedInput& input, const Reading& reading);

/// All frames of a file, in memory.
struct HeldFrames {
  /// Throws if there is none, or if they are together over Limits::max_pixels.
  HeldFrames(const std::string& path, const Reading& reading);

  /// It refers to this object, and plays the frames once.
  [[nodiscard]] FrameSource source() const;

  std::vector<Picture> pictures;
  std::vector<std::optional<double>> durations_ms;
};

std::unique_ptr<FormatReader> open_png(SharedInput input, const Reading& reading);
std::unique_ptr<FormatReader> open_netpbm(SharedInput input, const Reading& reading);
std::unique_ptr<FormatReader> open_raw(SharedInput input, const Rect& size, const Reading& reading);
// These read their input more than once, so it must be a whole file.
std::unique_ptr<FormatReader> open_gif(SharedInput input, const Reading& reading);
std::unique_ptr<FormatReader> open_jpeg(SharedInput input, const Reading& reading);
std::unique_ptr<FormatReader> open_webp(SharedInput input, const Reading& reading);
std::unique_ptr<FormatReader> open_video(SharedInput input, const Reading& reading);

}  // namespace gifwright::tools
