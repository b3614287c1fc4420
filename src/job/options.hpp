#pragma once

#include "job/settings.hpp"

namespace gifwright {

/// Fails, and changes nothing, unless the table has the option and that takes the value.
void set_option(JobSettings& settings, std::string_view name, std::string_view value);

/// Fails on options that do not go together. Otherwise it fills in what follows from the options
/// alone, some of which points into `settings`.
void settle_options(JobSettings& settings);

SourceNeeds needs_of(const JobSettings& settings);

}  // namespace gifwright
