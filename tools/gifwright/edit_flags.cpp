#include "gifwright/edit_flags.hpp"

#include "cli/values.hpp"
#include "encoding/flags.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

Options EditFlags::options() {
  const Options own{
      speed_option(chosen_.speed),
      delay_option(delays_ms_),
      {"--plays", "N", "play this often; 0 is forever",
       [this](Text text) { chosen_.plays = parse_as<std::uint32_t>(text, 0, 65536); }, Topic::time},
      {"--comment", "TEXT",
       "add a comment; may be repeated, and with --strip replaces the old ones",
       [this](Text text) { comments_.push_back(text); }, Topic::files},
      strip_option(chosen_.strip),
      effort_option(pictures_.effort, "trade time for size, where pictures are compressed anew")};
  return own + picture_options(pictures_);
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
