#include <gifwright/version.hpp>

namespace gifwright {

const char* version() noexcept { return GIFWRIGHT_VERSION; }

}  // namespace gifwright
