#pragma once

#include "base/picture.hpp"

namespace gifwright {

/// How much worse a picture looks than another of the same size, for weighing blur against the
/// coder's loss. It sees luma and hue, in single pixels and over areas of up to 16x16. It is 0 for
/// equal pictures, and has no unit.
double visible_error(const Picture& reference, const Picture& shown);

}  // namespace gifwright
