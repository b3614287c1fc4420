// Every output but a GIF: stills, APNGs, WebPs, videos, sprite sheets and numbered files.
#pragma once

#include "cli/conversion.hpp"
#include "cli/picture_settings.hpp"
#include "formats/video/writer.hpp"

namespace gifwright::tools {

/// What a format of one picture gets of several.
enum class SeveralFrames : std::uint8_t {
  first,
  numbered,  ///< A file each, if the name is ours to choose.
};

class PictureFiles {
 public:
  /// Has the last word on each file, and may throw. It may be asked about one more than once.
  using Prepare = std::function<Destination(Destination)>;

  PictureFiles(Conversion& conversion, const PictureFileSettings& settings, const Naming& naming,
               Context& context, Prepare prepare)
      : conversion_(conversion),
        settings_(settings),
        naming_(naming),
        context_(context),
        prepare_(std::move(prepare)),
        still_(settings.still) {}

  /// What the input takes on the disk, if that is known. An exact WebP that is larger gets advice.
  std::uint64_t source_bytes = 0;

  /// `whole` is where the result goes if it is one file.
  Exit write(const Destination& whole, SeveralFrames several);

 private:
  void take_profile();
  void list();
  void admit_whole_pictures(std::uint32_t plays = 1) const;
  Exit write_one(const Destination& destination, const std::function<void(OutputFile&)>& fill);
  Exit write_numbered(const Pattern& pattern, bool replace);
  void write_stills(OutputFile& output, bool only_first);
  UsedColors survey_colors();
  void write_apng(OutputFile& output);
  void write_webp(OutputFile& output, const Play& play);
  void write_video(OutputFile& output);
  void write_sheet(OutputFile& output);
  Picture draw_sheet();
  void advise_on_exact_webp(const OutputFile& output);
  Exit conclude(const std::string& name, std::uint64_t files, std::uint64_t bytes);

  Conversion& conversion_;
  const PictureFileSettings& settings_;
  const Naming& naming_;
  Context& context_;
  Prepare prepare_;
  StillOptions still_;  // Those of the settings, with this input's profile.
  JobReport listed_;
  std::set<std::uint64_t> numbers_;  // Of the listed frames.
  std::uint64_t dropped_frames_ = 0;
  FramePace pace_;
  std::optional<SheetLayout> sheet_;
  std::vector<double> cell_durations_ms_;
};

}  // namespace gifwright::tools
