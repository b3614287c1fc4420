#pragma once

#include "job/settings.hpp"

namespace gifwright {

/// In the order of job_preset().
inline constexpr const char* kPresetNames =
    "slack-emoji|discord-emoji|discord-sticker|discord|github|x|email";

/// Fills in what the preset asks for, where no option does. Fails if the frames last too long.
void apply_preset(JobSettings& settings, Sequence& frames, bool is_one_gif);

}  // namespace gifwright
