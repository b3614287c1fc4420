#include "formats/png/decode.hpp"

#include <functional>

#include "base/buffer.hpp"
#include "formats/identify.hpp"
#include "formats/png/inflate.hpp"
#include "formats/png/libpng.hpp"
#include "os/errors.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

/// A larger image is left to zlib, which needs no room for all of it.
constexpr std::uint64_t kMostInflatedBytes = std::uint64_t{64} << 20;

/// libpng would inflate by zlib, which takes three times as long as libdeflate. So it gets a stream
/// of stored blocks (RFC 1951, 3.2.4), unless the data is damaged: then it is to tell how.
bool add_stored_stream(const PngPiece& piece, const std::function<void(Bytes)>& add) {
  constexpr std::array<std::uint64_t, 7> kChannelsByType{1, 0, 3, 1, 2, 0, 4};
  const Rect& rect = piece.control.rect;
  const auto& ihdr = piece.header->ihdr;
  // Interlacing makes under two rows of each, with a filter's byte and a padded one.
  const std::uint64_t most_bytes = rect.area() * ihdr[8] * kChannelsByType[ihdr[9] % 7] / 8 +
                                   4 * (std::uint64_t{rect.height} + 8);
  if (most_bytes > kMostInflatedBytes) return false;
  Buffer<std::uint8_t> room(most_bytes);
  const Inflated rows = inflate_into(room.span(), piece.data);
  if (rows.bytes.empty()) return false;
  add(Bytes(piece.data).first(2));
  for (Bytes rest = rows.bytes; !rest.empty();) {
    const auto size = static_cast<std::uint16_t>(std::min<std::size_t>(rest.size(), UINT16_MAX));
    const std::uint64_t header = (size == rest.size() ? 1U : 0U) | std::uint64_t{size} << 8 |
                                 std::uint64_t{static_cast<std::uint16_t>(~size)} << 24;
    add({reinterpret_cast<const std::uint8_t*>(&header), 5});
    add(rest.first(size));
    rest = rest.subspan(size);
  }
  add(rows.checksum);
  return true;
}

/// The piece as a PNG of its own. Its checksums are left 0, since the splitter has checked them.
ByteVector as_file(const PngPiece& piece) {
  ByteVector file;
  append(file, as_bytes(kPngSignature));
  const auto add_chunk = [&](std::string_view type, Bytes content) {
    append_big_endian(file, content.size());
    append(file, as_bytes(type));
    append(file, content);
    append_big_endian(file, 0);
  };
  const PngHeader& header = *piece.header;
  ByteVector ihdr;
  append_big_endian(ihdr, piece.control.rect.width);
  append_big_endian(ihdr, piece.control.rect.height);
  append(ihdr, Bytes(header.ihdr).subspan(ihdr.size()));
  add_chunk("IHDR", ihdr);
  if (!header.plte.empty()) add_chunk("PLTE", header.plte);
  if (!header.trns.empty()) add_chunk("tRNS", header.trns);
  const auto add_data = [&](Bytes data) {
    for (std::size_t size = 0; !data.empty(); data = data.subspan(size)) {
      add_chunk("IDAT", data.first(size = std::min<std::size_t>(data.size(), PNG_UINT_31_MAX)));
    }
  };
  if (!add_stored_stream(piece, add_data)) add_data(piece.data);
  add_chunk("IEND", {});
  return file;
}

void read_from_memory(png_structp png, png_bytep to, std::size_t size) {
  Bytes& rest = *static_cast<Bytes*>(png_get_io_ptr(png));
  if (size > rest.size()) png_error(png, "Not enough image data");
  std::memcpy(to, rest.data(), size);
  rest = rest.subspan(size);
}

/// Into rows of RGBA, with samples of 8 bits or, if `wide`, 16.
void read_rows(Bytes file, bool wide, std::uint8_t* pixels) {
  Libpng libpng(Libpng::Mode::read);
  libpng.run([&](png_structp png, png_infop info) {
    png_set_read_fn(png, &file, read_from_memory);
    png_set_crc_action(png, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
    // Its defaults refuse a side over a million, and a large chunk. We have our own limit.
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_chunk_malloc_max(png, 0);
    png_read_info(png, info);
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
    (wide ? png_set_swap : png_set_scale_16)(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    const std::size_t stride = png_get_rowbytes(png, info);
    for (int pass = 0; pass < passes; ++pass) {
      for (std::size_t y = 0; y < png_get_image_height(png, info); ++y) {
        png_read_row(png, pixels + y * stride, nullptr);
      }
    }
  });
}

/// The APNG_BLEND_OP_OVER of two pixels with straight alpha.
Pixel over(Pixel top, Pixel below) {
  if (alpha(top) == 255) return top;
  if (alpha(top) == 0) return below;
  const unsigned top_share = alpha(top) * 255U;
  const unsigned below_share = alpha(below) * (255U - alpha(top));
  const unsigned total = top_share + below_share;
  Pixel result = (total + 127) / 255 << 24;
  for (unsigned i = 0; i < 3; ++i) {
    result |= (channel(top, i) * top_share + channel(below, i) * below_share + total / 2) / total
              << 8 * i;
  }
  return result;
}

}  // namespace

Picture decode_png(const PngPiece& piece, const ToSrgb* to_srgb, const std::string& name) {
  const Rect& rect = piece.control.rect;
  try {
    // Deflate cannot shrink data more than this, so a few bytes cannot claim a huge picture's
    // memory.
    constexpr std::uint64_t kMaxPixelsPerByte = 1032 * 8;
    if (rect.area() / kMaxPixelsPerByte > piece.data.size()) {
      throw PngError("Not enough image data");
    }
    Picture image(rect);
    if (to_srgb && piece.header->ihdr[8] == 16) {
      std::vector<std::uint16_t> samples(image.pixels().size() * 4);
      read_rows(as_file(piece), true, reinterpret_cast<std::uint8_t*>(samples.data()));
      to_srgb->convert(samples.data(), image.pixels());
    } else {
      read_rows(as_file(piece), false, bytes_of(image).data());
      if (to_srgb) to_srgb->convert(image.pixels());
    }
    return image;
  } catch (const PngError& error) {
    const auto frame = piece.header->frame_count > 0 ? std::optional(piece.number) : std::nullopt;
    throw FileError(name, std::string("the PNG is damaged or cut short: ") + error.what() +
                              place(piece.offset, frame));
  }
}

Rect ApngCanvas::draw(const Rect& whole, std::uint32_t number, const FrameControl& control,
                      Picture image) {
  const Rect& rect = control.rect;
  const Rect changed = number == 0 ? whole : unite(left_behind_.rect(), rect);
  const bool replaces_all = rect == whole && (number == 0 || !control.blend_over);
  const bool restores = control.dispose == FrameControl::Dispose::previous && number > 0;

  if (number > 0) {
    picture_.paste(left_behind_);
  } else if (!replaces_all) {
    picture_ = Picture::transparent(whole);
  }
  const Rect disposed = control.dispose == FrameControl::Dispose::none ? Rect{} : rect;
  left_behind_ = restores ? picture_.cut(rect) : Picture::transparent(disposed);

  if (replaces_all) {
    picture_ = std::move(image);
  } else if (!control.blend_over) {
    picture_.paste(image);
  } else {
    for (std::uint32_t y = rect.top; y < rect.bottom(); ++y) {
      Pixel* below = picture_.at(rect.left, y);
      std::transform(image.at(rect.left, y), image.at(rect.left, y) + rect.width, below, below,
                     over);
    }
  }
  return changed;
}

}  // namespace gifwright::tools
