#pragma once

#include <gifwright/export.h>
#include <gifwright/version.h>

namespace gifwright {

/// The version of the library in use, such as "1.0.0".
GW_API const char* version() noexcept;

}  // namespace gifwright
