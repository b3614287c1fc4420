// Which encoding of a WebP or a video becomes the output, and what is said about its size.
#pragma once

#include "cli/conversion.hpp"
#include "cli/picture_settings.hpp"
#include "formats/budget.hpp"

namespace gifwright::tools {

/// Without a quality, it takes the format's default.
using EncodeDraft = std::function<Draft(std::optional<double> quality)>;

/// Writes the draft of the quality that was asked for, or the best one within the budget, and
/// returns its quality. Throws if none fits.
std::optional<double> write_best_draft(OutputFile& output, const PictureFileSettings& settings,
                                       const EncodeDraft& encode, Conversion& conversion);

}  // namespace gifwright::tools
