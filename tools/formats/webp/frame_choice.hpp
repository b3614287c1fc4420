// Chooses for one frame of a WebP between its exact and its lossy forms.
#pragma once

#include "formats/still.hpp"
#include "formats/webp/changes.hpp"

namespace gifwright::tools {

struct WebpFrameCost {
  std::uint64_t exact_bytes = 0;
  std::uint64_t lossy_bytes = 0;  ///< The same, where no loss is allowed.

  /// The size of the form that is chosen, if the lossy one took `factor` times its bytes.
  [[nodiscard]] double bytes_if_scaled(double factor) const;
  [[nodiscard]] bool is_better_lossy() const;
};

struct CodedWebpFrame {
  ByteVector bytes;
  WebpFrameCost cost;
  bool has_alpha;
};

/// The exact forms do not depend on the quality. So a file that takes the best form of every frame
/// is never larger than the exact file.
struct WebpFrameForms {
  Picture solid;
  std::optional<Picture> sparse{};
  std::optional<LossyImage> lossy{};
  std::uint32_t duration_ms;
  /// If an earlier draft has told this, a frame that is better lossy is not encoded exactly again.
  std::optional<std::uint64_t> exact_bytes{};
};

/// Gives the frame's chunk. Here and below, errors are about the file `name`.
CodedWebpFrame encode_webp_frame(const WebpFrameForms& forms, const StillOptions& options,
                                 const std::string& name);

/// Gives a whole file, with the profile.
CodedWebpFrame encode_webp_still(const ImageView& picture, const StillOptions& options,
                                 const std::string& name);

}  // namespace gifwright::tools
