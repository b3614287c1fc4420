#include "gif2png/frames.hpp"

#include <array>
#include <utility>

#include "formats/identify.hpp"

namespace gifwright::tools {
namespace {

/// A stored image on nothing. Pixels that a damaged one lacks stay transparent.
Picture stored_picture(const Frame& frame, const Indices& indices) {
  std::array<Pixel, 256> palette{};
  palette.fill(kOpaqueBlack);
  std::ranges::transform(indices.table, palette.begin(), to_pixel);
  if (frame.transparent_index) palette[*frame.transparent_index] = kTransparent;

  // PNG has no empty pictures, so a frame without area is one transparent pixel.
  if (frame.rect.empty()) return Picture::transparent({0, 0, 1, 1});
  const std::uint32_t width = frame.rect.width;
  const std::uint32_t height = frame.rect.height;
  Picture picture = Picture::transparent({0, 0, width, height});
  std::uint64_t left = frame.rect.area() - indices.missing;
  for (std::uint32_t n = 0; left > 0; ++n) {
    const std::uint32_t y = frame.interlaced ? interlaced_row(n, height) : n;
    const Bytes row =
        indices.pixels.subspan(std::size_t{y} * width, std::min<std::uint64_t>(left, width));
    std::ranges::transform(row, picture.at(0, y), [&](std::uint8_t i) { return palette[i]; });
    left -= row.size();
  }
  return picture;
}

void put_on_matte(Picture& picture, const Rect& area, Color matte) {
  for (std::uint32_t y = area.top; y < area.bottom(); ++y) {
    std::ranges::replace(std::span(picture.at(area.left, y), area.width), kTransparent,
                         to_pixel(matte));
  }
}

/// Makes shots of the frames that a decoder draws.
class ShotMaker {
 public:
  ShotMaker(const Frames& frames, Decoder& decoder) : frames_(frames), decoder_(decoder) {}

  /// For a frame that is not selected.
  void skip() { changed_ = unite(changed_, decoder_.frame().changed); }

  Shot make() {
    Rect changed = unite(std::exchange(changed_, {}), decoder_.frame().changed);
    if (frames_.raw) {
      const Indices* indices = decoder_.indices();
      Relay(frames_.input.name()).check(decoder_.status());
      own_ = stored_picture(decoder_.frame(), *indices);
      changed = own_.rect();
    } else if (frames_.matte) {
      if (own_.rect().empty()) {
        own_ = Picture::transparent({0, 0, frames_.info.width, frames_.info.height});
      }
      paste(own_, part_of(decoder_.canvas(), changed), changed.left, changed.top);
    } else {
      return {decoder_.canvas(), changed, decoder_.frame()};
    }
    if (frames_.matte) put_on_matte(own_, changed, *frames_.matte);
    return {own_.view(), changed, decoder_.frame()};
  }

 private:
  const Frames& frames_;
  Decoder& decoder_;
  Picture own_;
  Rect changed_;
};

/// The decoder scans ahead, and what it finds there does not touch the frames up to `highest`.
std::vector<Finding> findings_up_to(const Decoder& decoder, std::uint32_t highest,
                                    const Info& info) {
  std::vector findings(decoder.findings().begin(), decoder.findings().end());
  if (highest + 1 < info.frame_count) {
    std::erase_if(findings, [&](const Finding& found) { return found.frame > highest; });
  }
  return findings;
}

/// Holds no more of the file than a frame.
std::vector<Finding> play_in_one_pass(const Frames& frames, const Frames::Take& take) {
  DecoderOptions options = frames.decoding;
  options.seekable = false;
  Decoder decoder(options);
  ShotMaker shots(frames, decoder);
  // The end of the file has oddities too.
  const bool reads_all =
      options.strict || frames.selection.highest() + 1 == frames.info.frame_count;
  pump(frames.input, decoder, [&] {
    if (!frames.selection.contains(decoder.frame().number)) {
      shots.skip();
      return true;
    }
    return take(shots.make()) && (reads_all || decoder.frame().number < frames.selection.highest());
  });
  return findings_up_to(decoder, decoder.frame().number, frames.info);
}

std::vector<Finding> play_by_seeking(const Frames& frames, const Frames::Take& take) {
  // With fewer copies of the canvas, going backwards would start from the first frame again and
  // again.
  constexpr std::size_t kMinSnapshots = 8;
  DecoderOptions options = frames.decoding;
  options.snapshot_budget_bytes =
      std::max(options.snapshot_budget_bytes,
               kMinSnapshots * sizeof(Pixel) * frames.info.width * frames.info.height);
  Decoder decoder(options);
  frames.input.for_each_piece([&](Bytes piece) { decoder.feed(piece); });
  decoder.finish();

  ShotMaker shots(frames, decoder);
  for (const auto [first, last] : frames.selection.spans()) {
    for (std::uint32_t number = first;; first < last ? ++number : --number) {
      if (decoder.seek(number) != Step::ready) {
        Relay(frames.input.name()).check(decoder.status());
        throw FileError(frames.input.name(), "the file changed while it was read");
      }
      if (!take(shots.make())) return {};
      if (number == last) break;
    }
  }
  return findings_up_to(decoder, frames.selection.highest(), frames.info);
}

}  // namespace

std::vector<Finding> Frames::play(const Take& take) const {
  return selection.rises() ? play_in_one_pass(*this, take) : play_by_seeking(*this, take);
}

}  // namespace gifwright::tools
