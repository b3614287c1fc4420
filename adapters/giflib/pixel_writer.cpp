#include "giflib/pixel_writer.hpp"

namespace gifwright::giflib {
namespace {

/// The parser fills a whole dictionary at a time, so pixels wait for it in batches. Those at the
/// end that fill none are parsed again with the next batch; a larger one wastes less of that.
constexpr std::size_t kBatchSize = std::size_t{1} << 20;
constexpr std::size_t kBatchPerLeftover = 4;

}  // namespace

void PixelWriter::start(unsigned min_code_size, std::uint64_t area) {
  open_ = area == 0;  // No pixel will come to end it.
  min_code_size_ = min_code_size;
  packer_ = lzw::Packer(min_code_size);
  waiting_.clear();
  waiting_.reserve(std::min<std::uint64_t>(area, 2 * kBatchSize));
  packed_.clear();
  batch_size_ = kBatchSize;
}

void PixelWriter::write(OutputStream& output, std::span<std::uint8_t> pixels, bool last) {
  const auto mask = static_cast<std::uint8_t>(lzw::clear_code(min_code_size_) - 1);
  if (mask != 0xFF) {
    for (std::uint8_t& pixel : pixels) pixel &= mask;
  }
  open_ = !last;
  if (last && waiting_.size() == 0) {
    compress(output, pixels, true);
    return;
  }
  waiting_.append(pixels);
  if (!last && waiting_.size() < batch_size_) return;
  const std::size_t leftover = compress(output, waiting_.span(), last).size();
  waiting_.drop_front(waiting_.size() - leftover);
  batch_size_ = std::max(kBatchSize, kBatchPerLeftover * leftover);
}

void PixelWriter::cut_short(OutputStream& output) {
  if (open_) write(output, {}, true);
}

/// Returns the pixels that are left for the next batch.
Bytes PixelWriter::compress(OutputStream& output, Bytes pixels, bool last) {
  do {
    Bytes rest = pixels;
    const std::span<const lzw::Code> codes = parser_.fill_dictionary(rest, min_code_size_);
    if (rest.empty() && !last) break;
    pixels = rest;
    packer_.pack(codes, packed_);
    framed_.clear();
    if (pixels.empty()) {
      packer_.finish(packed_);
      emit_sub_blocks(packed_, framed_);
      framed_.push_back(0);
    } else {
      drain_sub_blocks(packed_, framed_);
    }
    output.write(framed_, E_GIF_ERR_DISK_IS_FULL);
  } while (!pixels.empty());
  if (last) output.flush();
  return pixels;
}

}  // namespace gifwright::giflib
