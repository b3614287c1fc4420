#include "sources/profiles.hpp"

namespace gifwright::tools {

ToSrgb::Shared Profiles::for_png(const ColorChunks& chunks, const std::string& name) {
  if (!ignore_ && chunks != chunks_) {
    from_chunks_ = png_to_srgb(chunks, name, std::bind_front(&Notices::warn, &notices_));
    chunks_ = chunks;
  }
  return from_chunks_;
}

}  // namespace gifwright::tools
