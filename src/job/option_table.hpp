#pragma once

#include "job/request.hpp"

namespace gifwright {

/// Fails, and changes nothing, unless the table has the option and that takes the value.
void set_option(Request& request, std::string_view name, std::string_view value);

}  // namespace gifwright
