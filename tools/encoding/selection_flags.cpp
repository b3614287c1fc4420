#include "encoding/selection_flags.hpp"

#include "cli/values.hpp"
#include "os/errors.hpp"

namespace gifwright::tools {

Options SelectionFlags::time_options() {
  const Options options{
      {"--start", "TIME", "begin here in the input, such as 12.5, 0:12.5 or 1:02:03",
       [this](Text text) { chosen_.start_ms = parse_time_ms(text); }},
      {"--end", "TIME", "stop here in the input",
       [this](Text text) { end_ms_ = parse_time_ms(text); }},
      flag("--reverse", "play backwards", chosen_.reverse),
      flag("--bounce", "play forwards, then backwards", chosen_.bounce),
  };
  return about(Topic::time, options);
}

Options SelectionFlags::options() {
  const Option frames{"--frames", "LIST", "only these frames, in this order, such as 0,3-9,last-10",
                      [this](Text text) { frames_ = parse_frames(text); }, Topic::time};
  return Options{frames} + time_options();
}

Selection SelectionFlags::resolve() const {
  if (end_ms_ && *end_ms_ <= chosen_.start_ms) throw UsageError("--end must come after --start");
  Selection selection = chosen_;
  selection.frames = frames_;
  selection.end_ms = end_ms_.value_or(0);
  return selection;
}

}  // namespace gifwright::tools
