#pragma once

#include "base/thread_pool.hpp"
#include "formats/png/encode.hpp"

namespace gifwright::tools {

enum class Format : std::uint8_t { png, bmp, tga, jpg, rgba, gif, webp, mp4, webm };
inline constexpr const char* kFormatNames = "png|bmp|tga|jpg|rgba|gif|webp|mp4|webm";

constexpr bool is_video_format(Format format) {
  return format == Format::mp4 || format == Format::webm;
}

/// With its dot, here and below.
std::string ending_for(Format format);
std::optional<Format> format_with_ending(const std::string& ending);
/// Whether the ending is that of a well-known format that cannot be written.
bool is_other_format(const std::string& ending);

/// A JPEG holds an ICC profile in at most 255 segments. Real ones have a few megabytes at most.
inline constexpr std::size_t kMostProfileBytes = std::size_t{255} * 65519;

struct StillOptions {
  PngOptions png;  ///< Its effort and profile count for the other formats too.
  std::optional<double> quality;
};

/// No gap lies between the picture's rows.
void write_still(OutputFile& output, const ImageView& picture, Format format,
                 const StillOptions& options, ThreadPool& pool);

}  // namespace gifwright::tools
