#pragma once

#include <deque>

#include "formats/source.hpp"

namespace gifwright::tools {

/// One timed input, or any number with stills, as a source for a job. The next few frames are
/// decoded on other threads.
class FileFrames {
 public:
  /// May change a frame before it is handed on. `name` is its input's.
  using Adjust = std::function<void(SourceFrame& frame, const std::string& name)>;

  FileFrames(const Reading& reading, Adjust adjust)
      : reading_(reading), adjust_(std::move(adjust)) {}

  /// Whether such an input can follow those so far.
  [[nodiscard]] bool takes(const Outline& outline) const;
  /// Without a `reader`, the file is opened anew in its turn: there may be more than can be open.
  void add(const std::string& path, std::shared_ptr<FormatReader> reader, const Outline& outline);
  /// The job refers to this object from then on.
  void add_to(Job& job, Relay& relay);
  void close();

 private:
  struct Entry {
    std::string path;
    std::shared_ptr<FormatReader> reader;
    std::uint64_t frames;
  };
  struct Decoding {
    Decoding(ThreadPool& pool, std::function<Picture()> decode)
        : task(pool, [this, decode = std::move(decode)] { picture = decode(); }) {}

    Picture picture;
    ThreadPool::Task task;
  };
  struct Queued {
    CodedFrame frame;
    std::unique_ptr<Decoding> decoding;  ///< Null if the frame has nothing to decode.
    std::size_t entry;
    std::shared_ptr<FormatReader> reader;
  };

  std::optional<CodedFrame> read();
  void read_ahead();
  Step next(SourceFrame& frame);
  SourceFrame make_picture();
  double seek(double position);
  void skip_pictures(std::uint64_t count);

  Reading reading_;
  Adjust adjust_;
  std::vector<Entry> entries_;
  Outline outline_;
  bool can_seek_ = true;

  std::size_t entry_ = 0;
  std::shared_ptr<FormatReader> reader_;  // Of that entry, once it is being read.
  std::deque<Queued> queue_;
  std::exception_ptr failure_;  // What reading ahead has met after the queued frames.
  std::optional<Queued> shown_;
  Picture decoded_;
  double position_ = 0;  // Of the next frame, as FrameSource::seek counts.
};

}  // namespace gifwright::tools
