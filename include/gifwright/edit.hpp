#pragma once

#include <gifwright/export.h>
#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/oddity.hpp>
#include <gifwright/status.hpp>

#include <optional>
#include <span>
#include <string_view>

namespace gifwright {

struct EditOptions {
  std::optional<std::uint32_t> plays{};  ///< 0 is forever. At most 65,536.
  /// New delays, one per frame. The last one repeats.
  std::span<const double> delays_ms{};
  double speed = 1;    ///< 2 plays twice as fast.
  bool strip = false;  ///< Drop comments, XMP, ICC and every other extension but the loop block.
  /// Added after any stripping.
  std::span<const std::string_view> comments{};
  Limits limits{};
  Reserved reserved{};
};

struct EditReport {
  /// Frames that were to last less than 20 ms, which browsers would slow to 100 ms, and got 20 ms.
  std::uint32_t slowed_frames = 0;
  std::optional<Finding> damage{};  ///< The input lacks pixels, and so does the output.
  std::uint64_t dropped_bytes = 0;  ///< As in OptimizeReport.
  std::array<std::uint64_t, 7> reserved{};
};

/// Changes timing and metadata. Every image's data is copied untouched, and no frame is dropped.
GW_API Status edit(const Source& gif, const Sink& sink, const EditOptions& options,
                   EditReport* report = nullptr) noexcept;

}  // namespace gifwright
