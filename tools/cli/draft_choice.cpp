#include "cli/draft_choice.hpp"

#include <cmath>

namespace gifwright::tools {
namespace {

/// As for a GIF, a budget that forces the quality below this is worth a word.
constexpr double kPoorDraftQuality = 30;

/// What would leave this share of the pixels, or fewer frames.
std::string ways_to_shrink(const JobReport& report, double share) {
  const double width = std::max(std::floor(report.width * std::sqrt(share)), 1.0);
  return with_options(
      "try {max-width " + fixed(width, 0) + "}" +
      (report.frame_count > 1 ? ", a lower {fps}, or a shorter part with {end}" : ""));
}

FittedDraft draft_within_budget(const std::string& name, const PictureFileSettings& settings,
                                const EncodeDraft& encode, Conversion& conversion) {
  const std::uint64_t max_bytes = settings.max_bytes.value();
  FittedDraft fitted = fit_to_budget(settings.format.value(), max_bytes,
                                     settings.still.quality.value_or(100), encode);
  const std::string quality = "quality " + rounded(fitted.quality, 1);
  if (fitted.draft.bytes > max_bytes) {
    // Half the pixels that would just fit leave room for a quality that is worth having.
    const double share = static_cast<double>(max_bytes) / static_cast<double>(fitted.draft.bytes);
    throw OverBudget(conversion.name(), "it does not fit in " + byte_count(max_bytes) + ": at " +
                                            quality + " it takes " +
                                            byte_count(fitted.draft.bytes) + "; " +
                                            ways_to_shrink(conversion.report(), share / 2));
  }
  if (fitted.quality < std::min(kPoorDraftQuality, settings.still.quality.value_or(100))) {
    conversion.warn(name + ": only " + quality + " fits; for a cleaner picture, " +
                        ways_to_shrink(conversion.report(), 0.5),
                    "poor_quality");
  }
  return fitted;
}

}  // namespace

std::optional<double> write_best_draft(OutputFile& output, const PictureFileSettings& settings,
                                       const EncodeDraft& encode, Conversion& conversion) {
  std::optional<double> quality = settings.still.quality;
  Draft draft;
  if (settings.max_bytes) {
    FittedDraft fitted = draft_within_budget(output.name(), settings, encode, conversion);
    draft = std::move(fitted.draft);
    quality = fitted.quality;
  } else {
    draft = encode(quality);
  }
  draft.write_to(output);
  if (draft.warning) conversion.warn(output.name() + ": " + *draft.warning);
  return quality;
}

}  // namespace gifwright::tools
