#include "exact/parse_width.hpp"

#include <array>

namespace gifwright {
namespace {

/// The rules are in the order of how often they win, except that three quick ones follow the first.
constexpr std::array kRules{Rule::prefer_transparent, Rule::by_gaps,      Rule::only_other,
                            Rule::only_own,           Rule::continue_run, Rule::prefer_own};

/// One other cut changes every entry that the dictionary learns after it, so which pair wins a
/// segment is much a matter of luck, and each further pair is another draw. They are therefore not
/// fitted to any files. They were picked to lie far apart on a logarithmic scale, from 1 to 200
/// cuts and from no caution to 1.6. The middle of that range comes first, for the narrow presets.
constexpr auto kShortenings = std::to_array<Shortening>(
    {{3, 0.4F},   {12, 0.15F}, {2, 1.0F},   {48, 0.3F}, {1, 0.2F},  {6, 0.6F},
     {24, 0.07F}, {4, 0.03F},  {200, 0.2F}, {8, 0.25F}, {1, 0.5F},  {2, 0.3F},
     {16, 0.45F}, {3, 0.12F},  {100, 0.1F}, {1, 1.6F},  {5, 0.8F},  {2, 0.65F},
     {32, 0.18F}, {1, 0.08F},  {10, 0.35F}, {4, 0.22F}, {64, 0.5F}, {2, 0.0F}});

constexpr ParseWidth kFast{.rules = std::span(kRules).first(1), .tries_solid = false};

// The default effort narrows as the job grows, so that a job up to these sizes takes a few tenths
// of a second.
constexpr std::uint64_t kSmallJob = 6'000'000;
constexpr std::uint64_t kMediumJob = 18'000'000;
constexpr ParseWidth kSmall{.rules = std::span(kRules).first(5),
                            .shortenings = std::span(kShortenings).first(3),
                            .clear_spacing = 1024};
constexpr ParseWidth kMedium{.rules = std::span(kRules).first(4),
                             .shortenings = std::span(kShortenings).first(2),
                             .clear_spacing = 1024};
constexpr ParseWidth kLarge{.rules = std::span(kRules).first(4),
                            .shortenings = std::span(kShortenings).first(1),
                            .clear_spacing = 2048};

constexpr ParseWidth kMax{.rules = kRules,
                          .shortened_rules = kRules.size(),
                          .shortenings = kShortenings,
                          .clear_spacing = 128,
                          .handovers = 12,
                          .rivals = 12};
constexpr ParseWidth kMaxLarge{.rules = kRules,
                               .shortened_rules = 3,
                               .shortenings = std::span(kShortenings).first(8),
                               .clear_spacing = 256,
                               .handovers = 6,
                               .rivals = 6};

}  // namespace

ParseWidth ParseWidth::for_effort(Effort effort, std::uint64_t work) {
  if (effort == Effort::fast) return kFast;
  if (effort == Effort::max) return work < kMediumJob ? kMax : kMaxLarge;
  if (work < kSmallJob) return kSmall;
  return work < kMediumJob ? kMedium : kLarge;
}

}  // namespace gifwright
