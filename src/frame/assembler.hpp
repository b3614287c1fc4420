#pragma once

#include <gifwright/blocks.hpp>
#include <gifwright/encoder.hpp>

#include <deque>
#include <functional>
#include <memory>

#include "base/thread_pool.hpp"
#include "frame/coded_image.hpp"

namespace gifwright {

/// What goes around an image.
struct Framing {
  std::uint64_t delay_ms = 0;
  Disposal disposal = Disposal::keep;
  ByteVector extensions;
  bool user_input = false;
  /// This is the first frame, and no transparency is in sight. Its image may have room for a
  /// transparent index, but names that only if a pixel turns transparent later. Pillow gives an
  /// animation an alpha channel if its first frame names one, and imageio then fails on an opaque
  /// one.
  bool starts_opaque = false;
};

struct FileSettings {
  std::uint32_t plays = 0;
  bool keep_duplicates = false;
  std::uint8_t aspect_ratio = 0;
  bool careful = false;  ///< As in ImageStyle.
  /// So many bytes are held back at most, to see whether a file that starts opaque stays so.
  std::size_t most_held_bytes = 0;
};

/// Puts the file together from images that are compressed in any order, on any thread.
class Assembler {
 public:
  Assembler(const Sink& sink, const FileSettings& settings, ThreadPool& pool)
      : sink_(sink), settings_(settings), pool_(pool) {}

  /// Call this before the second add(), which is when the first frame is written.
  void set_screen(const Rect& canvas, std::vector<Color> global_table);
  void add(Framing framing, CodedImage image);
  /// `compress` runs later, and takes time in step with `pixels`.
  void add(Framing framing, std::uint64_t pixels, std::function<CodedImage()> compress);
  /// Makes the only frame a still, with no delay and no loop block.
  void drop_timing() { timed_ = false; }
  void finish(Bytes last_extensions);

  /// What has been written so far. Its `quality` is not set.
  [[nodiscard]] const EncodeReport& written() const { return written_; }

  /// Estimates of the bytes that a frame takes without its image's data, and that the file takes
  /// without its frames.
  static std::size_t framing_bytes(const Framing& framing, const CodedImage& image);
  static std::size_t screen_bytes(std::size_t global_colors);

 private:
  struct QueuedImage {
    QueuedImage(ThreadPool& pool, Framing around, std::function<CodedImage()> work);

    Framing framing;
    CodedImage image;
    std::function<CodedImage()> compress;
    ThreadPool::Task task;
  };

  /// The first frame's control block, as it has to be if a pixel turns transparent.
  struct SpareControl {
    std::size_t offset;  ///< Of its fields in `out_`.
    Control control;
  };

  void enqueue(std::unique_ptr<QueuedImage> queued);
  void collect();
  [[nodiscard]] CodedImage blank_image() const;
  void write_held(bool more_follows);
  [[nodiscard]] std::uint64_t longest_delay_ms() const;
  void write_in_parts(const CodedImage& image, const Control& control, std::uint64_t delay_ms);
  void write_screen(bool needs_extensions);
  [[nodiscard]] std::span<const Color> local_table_for(const CodedImage& image) const;
  void write_image(const CodedImage& image, std::optional<Control> control);
  void declare_transparency();
  void flush();

  const Sink& sink_;
  FileSettings settings_;
  ThreadPool& pool_;
  EncodeReport written_;
  std::vector<Color> global_table_;
  bool timed_ = true;
  std::optional<std::uint8_t> spare_index_;  // Taken from the first image, until that is written.
  bool begun_ = false;
  bool starts_with_local_table_ = false;  // This is noted only of a file that starts opaque.
  ByteVector out_;
  std::optional<SpareControl> spare_;
  std::unique_ptr<QueuedImage> held_;  // Frames that draw nothing may still add to its delay.
  std::deque<std::unique_ptr<QueuedImage>> queue_;
};

}  // namespace gifwright
