#include "png2gif/reel.hpp"

#include "support/errors.hpp"

namespace gifwright::tools {

void Reel::record(const ImageView& picture, const Rect& changed, double duration_ms) {
  if (latest_.rect().empty()) {
    latest_ = picture_of(picture);
  } else {
    Picture covered = latest_.cut(changed);
    const Footer footer{changed, latest_duration_ms_};
    file_.write(bytes_of(covered));
    file_.write({reinterpret_cast<const std::uint8_t*>(&footer), sizeof footer});
    size_ += bytes_of(covered).size() + sizeof footer;
    paste(latest_, part_of(picture, changed), changed.left, changed.top);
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
    Picture covered(footer.rect);
    read_back(bytes_of(covered));
    latest_.paste(covered);
    if (size_ > 0 || include_first) take(latest_.view(), footer.rect, footer.duration_ms);
  }
}

}  // namespace gifwright::tools
