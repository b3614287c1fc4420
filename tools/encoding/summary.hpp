// What is said once a GIF is written.
#pragma once

#include <gifwright/encoder.hpp>

#include <optional>
#include <string>

namespace gifwright::tools {

/// Such as "480x270, 200 frames at 25 fps, quality 63, 7.8 MB".
std::string summarize(const EncodeReport& report);

/// Names the option that would help a result of poor quality or great size. `is_timed` says that
/// --fps would drop frames, and not just slow them.
std::optional<std::string> advise(const EncodeReport& report, const EncoderOptions& options,
                                  bool is_timed);

}  // namespace gifwright::tools
