#include "format/index_decoder.hpp"

#include "format/interlace.hpp"

namespace gifwright {

using Stop = lzw::Decoder::Stop;
using Ending = lzw::Decoder::Ending;

void IndexDecoder::run(const Parser& parser, std::span<const Color> global_table,
                       std::optional<std::uint8_t> transparent_index) {
  const Image& image = parser.image();
  // Until there is data, the minimum code size may not have arrived either.
  if (!started_ || lzw_.bits_read() == 0) {
    indices_.table = image.local_table.empty() ? global_table : image.local_table;
    lzw_.reset(std::min<unsigned>(image.min_code_size, lzw::Decoder::kMaxMinCodeSize),
               image.rect.area(), static_cast<unsigned>(indices_.table.size()), transparent_index);
    started_ = true;
  }
  const bool decodable = image.min_code_size <= lzw::Decoder::kMaxMinCodeSize || image.rect.empty();
  stop_ = decodable ? lzw_.run(parser.image_data()) : Stop::bad_code;
}

void IndexDecoder::report(const Parser& parser, std::uint32_t frame, Findings& findings) const {
  const lzw::CodeBuffer& data = parser.image_data();
  report_codes({.stop = stop_,
                .ending = complete() ? lzw_.ending(data) : Ending::proper,
                .bits_read = lzw_.bits_read(),
                .starts_with_clear = lzw_.starts_with_clear(data),
                .has_index_past_table = lzw_.saw_unexpected_literal() && !table().empty()},
               parser, frame, findings);
}

void report_codes(const CodeSummary& codes, const Parser& parser, std::uint32_t frame,
                  Findings& findings) {
  const Image& image = parser.image();
  const std::uint64_t start = parser.offset_of_data(0);
  const std::uint64_t stop = parser.offset_of_data(codes.bits_read / 8);
  const auto note_if = [&](bool found, Oddity oddity, std::uint64_t offset) {
    if (found) findings.note(oddity, offset, frame);
  };

  if (image.rect.empty()) return;
  if (image.min_code_size > lzw::Decoder::kMaxMinCodeSize) {
    return findings.note(Oddity::bad_code_size, image.offset, frame);
  }
  note_if(codes.stop == Stop::bad_code, Oddity::bad_code, stop);
  note_if(codes.stop == Stop::starved || codes.stop == Stop::end_code, Oddity::missing_pixels,
          stop);
  note_if(image.min_code_size < 2 || image.min_code_size > 8, Oddity::unusual_code_size,
          image.offset);
  note_if(codes.bits_read > 0 && !codes.starts_with_clear, Oddity::no_leading_clear, start);
  note_if(codes.has_index_past_table, Oddity::index_past_table, start);
  note_if(codes.ending == Ending::no_end_code, Oddity::no_end_code, stop);
  note_if(codes.ending == Ending::surplus, Oddity::surplus_image_data, stop);
}

const Indices& IndexDecoder::arrange(const Image& image) {
  indices_.missing = image.rect.area() - stored().size();
  indices_.pixels = lzw_.padded_symbols();
  if (image.interlaced) {
    deinterlaced_.clear();
    deinterlaced_.resize(indices_.pixels.size());
    deinterlace(indices_.pixels.data(), deinterlaced_.data(), image.rect.width, image.rect.height);
    indices_.pixels = deinterlaced_.span();
  }
  return indices_;
}

}  // namespace gifwright
