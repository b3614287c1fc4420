#pragma once

#include <gifwright/job.hpp>

#include "cli/command.hpp"
#include "formats/text/subtitles.hpp"
#include "formats/text/typesetter.hpp"

namespace gifwright::tools {

/// --caption, --subtitles and what goes with them.
class TextFlags {
 public:
  [[nodiscard]] Options options();
  /// Once all are given: throws unless they go together, and loads what they need.
  void settle(TextEdges edges);
  [[nodiscard]] bool draws() const { return caption_ || top_caption_ || subtitle_file_; }
  /// For one job. They refer to this object and to the arguments.
  [[nodiscard]] std::vector<Overlay> overlays(Notices& notices) const;
  /// Of what was guessed or skipped in the texts.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  /// For a job that has found none of the subtitles' cues in its clip.
  [[nodiscard]] std::string warning_for_no_cue() const;

 private:
  void take_caption(const char* option, Text text, std::optional<std::string>& caption);
  void check_sides() const;

  std::optional<std::string> caption_;
  std::optional<TextSide> caption_side_;
  std::optional<std::string> top_caption_;
  std::optional<std::string> font_;
  std::optional<std::string> subtitle_file_;
  std::vector<Subtitle> cues_;
  std::vector<std::string> warnings_;
  TextEdges edges_ = TextEdges::hard;
  std::shared_ptr<Typesetter> typesetter_;
};

}  // namespace gifwright::tools
