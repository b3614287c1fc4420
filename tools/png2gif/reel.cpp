#include "png2gif/reel.hpp"

#include "support/errors.hpp"

namespace gifwright::tools {

void Reel::record(const ImageView& picture, const Rect& changed, double duration_ms) {
  if (latest_.pixels.empty()) {
    latest_ = Bitmap(picture);
  } else {
    Bitmap covered(part_of(latest_.view(), changed));
    const Footer footer{changed, latest_duration_ms_};
    file_.write(covered.bytes());
    file_.write({reinterpret_cast<const std::uint8_t*>(&footer), sizeof footer});
    size_ += covered.bytes().size() + sizeof footer;
    latest_.paste(part_of(picture, changed), changed.left, changed.top);
  }
  latest_duration_ms_ = duration_ms;
}

void Reel::read_back(std::span<std::uint8_t> bytes) {
  size_ -= bytes.size();
  for (std::size_t done = 0; done < bytes.size();) {
    const std::size_t count = file_.read_at(size_ + done, bytes.subspan(done));
    if (count == 0) throw FileError("a temporary file", "it has lost frames");
    done += count;
  }
}

void Reel::play_backwards(bool include_first, const Take& take) {
  while (size_ > 0) {
    Footer footer{};
    read_back({reinterpret_cast<std::uint8_t*>(&footer), sizeof footer});
    Bitmap covered(footer.rect.width, footer.rect.height);
    read_back(covered.bytes());
    latest_.paste(covered.view(), footer.rect.left, footer.rect.top);
    if (size_ > 0 || include_first) take(latest_.view(), footer.rect, footer.duration_ms);
  }
}

}  // namespace gifwright::tools
