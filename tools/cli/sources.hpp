#pragma once

#include <optional>

#include "cli/command.hpp"
#include "color/color_set.hpp"
#include "formats/file_frames.hpp"

namespace gifwright::tools {

/// What a command reads.
enum class Reads : std::uint8_t {
  gifs,
  anything,
  /// The same, but a still GIF is a picture like any other, and has no time of its own.
  frames,
};

/// The files that a job reads, as its sources.
class Sources {
 public:
  /// Outlines every file, and adds them to the job. The references must outlive it.
  Sources(const Operands& paths, Reads reads, const SourceNeeds& needs, const Reading& reading,
          Job& job, Relay& relay);
  Sources(const Sources&) = delete;
  Sources& operator=(const Sources&) = delete;
  ~Sources();

  /// Of the job's source with this index, if it is a GIF.
  [[nodiscard]] std::string gif_name(std::size_t index) const;
  [[nodiscard]] bool has_gifs() const { return !gifs_.empty(); }
  /// The ICC profile of the first GIF that goes to the job as it is, or else empty.
  [[nodiscard]] const ByteVector& gif_profile() const { return gif_profile_; }
  /// What table_colors() says of such a GIF.
  [[nodiscard]] std::optional<ColorSet> gif_colors() const;
  [[nodiscard]] bool has_video() const { return has_video_; }
  /// After the last run, so that readers can tell of damage, and since Windows replaces no open
  /// file.
  void close();

 private:
  class GifFile;

  void add_size(const Rect& size, const std::string& name);
  void add_profile(ByteVector profile);
  void add_frames(const std::string& path, const SharedInput& input);
  void choose_canvas();
  void center(SourceFrame& frame, const std::string& name);
  [[noreturn]] void refuse_size(const Rect& size, const std::string& name) const;

  SourceNeeds needs_;
  Reading reading_;
  std::vector<std::unique_ptr<GifFile>> gifs_;
  ByteVector gif_profile_;
  std::deque<FileFrames> groups_;
  Outline all_;
  std::vector<std::string> size_names_;  // The first input that has each of its sizes.
  bool has_video_ = false;
  bool has_unread_pipe_ = false;
  Rect canvas_;
  Picture centered_;
};

}  // namespace gifwright::tools
