#include "gifwright/lzw/stream.hpp"

#include <libdeflate.h>

#include <memory>

#include "format/emit.hpp"
#include "format/syntax.hpp"
#include "gifwright/lzw/code_reader.hpp"
#include "lzw/greedy.hpp"
#include "lzw/packer.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

constexpr std::string_view kMagic = "GWLZ";
constexpr std::uint8_t kStreamVersion = 1;
/// The input is parsed in pieces, each of which starts with a clear code.
constexpr std::size_t kPieceBytes = std::size_t{4} << 20;

/// The length and CRC-32 of the plain bytes. They follow the data, so that a pipe can be encoded.
struct Checksum {
  using Stored = std::array<std::uint8_t, 12>;

  void add(Bytes bytes) {
    length += bytes.size();
    if (!bytes.empty()) crc = libdeflate_crc32(crc, bytes.data(), bytes.size());
  }
  [[nodiscard]] Stored stored() const {
    Stored bytes{};
    store(bytes.data(), length);
    store(bytes.data() + sizeof length, crc);
    return bytes;
  }

  std::uint64_t length = 0;
  std::uint32_t crc = 0;
};

/// Reads a stream's fields in order.
class StreamCursor {
 public:
  explicit StreamCursor(const InputFile& input) : input_(input) {}

  /// At most 255 bytes, which last until the next call.
  Bytes take(std::size_t size) {
    const std::size_t count = input_.read(offset_, std::span(buffer_).first(size));
    offset_ += count;
    if (count < size) fail("the stream is cut short");
    return {buffer_.data(), size};
  }
  void expect_end() {
    if (input_.read(offset_, buffer_) > 0) fail("bytes follow the end of the stream");
  }
  [[noreturn]] void fail(const std::string& cause) const {
    throw FileError(input_.name(), cause + place(offset_, {}));
  }

 private:
  const InputFile& input_;
  std::uint64_t offset_ = 0;
  std::array<std::uint8_t, kMaxSubBlockSize> buffer_{};
};

/// Returns the minimum code size.
unsigned read_stream_header(const InputFile& input, StreamCursor& cursor) {
  if (!as_text(input.head()).starts_with(kMagic)) {
    throw FileError(
        input.name(),
        input.head().empty()
            ? "the file is empty"
            : "not a stream of 'gifwright lzw encode'; for GIF's own sub-block data, use --raw");
  }
  const Bytes fields = cursor.take(kMagic.size() + 2).last(2);
  if (fields[0] != kStreamVersion) {
    cursor.fail("the stream has version " + std::to_string(fields[0]) +
                ", so it is damaged or needs a newer gifwright");
  }
  if (fields[1] < 2 || fields[1] > 8) {
    cursor.fail("the stream is damaged: its minimum code size is invalid");
  }
  return fields[1];
}

void check_symbols(const InputFile& input, Bytes piece, std::uint64_t offset,
                   unsigned min_code_size) {
  const auto found =
      std::ranges::find_if(piece, [=](unsigned byte) { return byte >> min_code_size != 0; });
  if (found == piece.end()) return;
  throw FileError(input.name(),
                  "the value " + std::to_string(*found) + " does not fit " +
                      count_of(min_code_size, "bit") +
                      place(offset + static_cast<std::size_t>(found - piece.begin()), {}) +
                      "; raise --min-code-size");
}

}  // namespace

void encode_stream(const InputFile& input, OutputFile& output, const StreamFormat& format) {
  if (!format.raw) {
    output.write(as_bytes(kMagic));
    output.write(std::array{kStreamVersion, static_cast<std::uint8_t>(format.min_code_size)});
  }
  lzw::Packer packer(format.min_code_size);
  Checksum sum;
  Buffer<std::uint8_t> buffer(kPieceBytes);
  ByteVector packed;
  for (bool more = true; more;) {
    const Bytes piece = buffer.span().first(input.read(sum.length, buffer.span()));
    more = piece.size() == kPieceBytes;
    check_symbols(input, piece, sum.length, format.min_code_size);
    sum.add(piece);
    packer.pack(lzw::parse_greedily(piece, format.min_code_size), packed);
    ByteVector framed;
    drain_sub_blocks(packed, framed);
    if (!more) {
      packer.finish(packed);
      emit_sub_blocks(packed, framed);
      framed.push_back(0);
    }
    output.write(framed);
  }
  if (!format.raw) output.write(sum.stored());
}

void decode_stream(const InputFile& input, OutputFile& output, StreamFormat format,
                   std::uint64_t max_bytes) {
  StreamCursor cursor(input);
  if (!format.raw) format.min_code_size = read_stream_header(input, cursor);
  CodeReader reader(format.min_code_size);
  Checksum sum;
  ByteVector plain;
  const CodeReader::Take collect = [&](const CodeReader::Item& item) {
    if (item.kind == CodeReader::Kind::bad) {
      cursor.fail("the stream is damaged: code " + std::to_string(item.code) + " is not defined");
    }
    plain.insert(plain.end(), item.string.begin(), item.string.end());
    return true;
  };
  while (const std::size_t size = cursor.take(1)[0]) {
    plain.clear();
    reader.feed(cursor.take(size), collect);
    sum.add(plain);
    if (sum.length > max_bytes) {
      cursor.fail("the output is over the limit; raise --max-total-pixels to allow it");
    }
    output.write(plain);
  }
  if (format.raw) return;
  if (!reader.stopped() ||
      !std::ranges::equal(cursor.take(Checksum::Stored{}.size()), sum.stored())) {
    cursor.fail("the stream is damaged: its length or CRC-32 does not match");
  }
  cursor.expect_end();
}

}  // namespace gifwright::tools
