#include "gifwright/edit_flags.hpp"

#include "cli/values.hpp"
#include "encoding/flags.hpp"
#include "support/text.hpp"

namespace gifwright::tools {

Options EditFlags::options() {
  using Text = const std::string&;
  const Options own{
      {"--plays", "N", "play this often; 0 is forever",
       [this](Text text) { chosen_.plays = parse_as<std::uint32_t>(text, 0, 65536); }},
      {"--delay", "MS[,MS...]", "each frame's time in milliseconds; the last one repeats",
       [this](Text text) { delays_ms_ = parse_delays(text); }},
      {"--speed", "X", "play this many times as fast",
       [this](Text text) { chosen_.speed = parse_number(text, 0.001, 1000); }},
      {"--comment", "TEXT",
       "add a comment; may be repeated, and with --strip replaces the old ones",
       [this](Text text) { comments_.push_back(text); }},
      flag("--strip", "drop comments, XMP, ICC and other extensions", chosen_.strip),
      effort_option(pictures_.effort, "trade time for size, where pictures are compressed anew")};
  return picture_options(pictures_) + own;
}

EditReport EditFlags::apply(const Call& call, const std::string& name, unsigned threads,
                            Context& context) const {
  const auto progress = [&](std::uint64_t done, std::uint64_t total) {
    context.console.progress(name, done, total);
    return true;
  };
  const PictureEdits pictures{.selection = selection.resolve(),
                              .crop = pictures_.crop,
                              .rotation = pictures_.rotation,
                              .flip = pictures_.flip,
                              .background = pictures_.background,
                              .fit = fit,
                              .effort = pictures_.effort,
                              .threads = threads,
                              .progress = progress};
  const std::vector<std::string_view> comments(comments_.begin(), comments_.end());
  EditOptions options = chosen_;
  options.delays_ms = delays_ms_;
  options.comments = comments;
  options.limits = context.limits;
  options.pictures = &pictures;
  options.end_pause_ms = pictures_.end_pause_ms;
  EditReport report;
  call(options, report);
  return report;
}

void warn_of_slowed_frames(const EditReport& report, const std::string& name, Console& console) {
  if (report.slowed_frames == 0) return;
  console.warn(name + ": " + count_of(report.slowed_frames, "frame") +
               " got 20 ms, the shortest that browsers play; 'gifwright optimize --speed' "
               "drops frames to go faster");
}

}  // namespace gifwright::tools
