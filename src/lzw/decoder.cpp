// Why this is fast: every string in the dictionary already stands in the output, so an entry is
// just a position and a length, and decoding a code is one copy of a fixed size. There are no
// prefix chains and no stack. The code width and the end of the input are settled outside the inner
// loop, one load serves four codes, and literals take the same path as strings.
// The strings just decoded pick the size of the copy for the next. Short ones, as in photographs,
// are bound by stores, and get 16 bytes. Long ones are bound by mispredicted branches, and get 32.

#include "lzw/decoder.hpp"

#include <cstring>

namespace gifwright::lzw {
namespace {

/// From this mean length on, copying 16 more bytes for each code costs less than the branches that
/// it saves. On the benchmark's files, values from 3 to 6 are within 2% of each other.
constexpr std::size_t kLongMeanLength = 4;

template <std::size_t kSize, class Make>
constexpr auto table_of(Make make) {
  std::array<decltype(make(0)), kSize> table{};
  for (unsigned i = 0; i < kSize; ++i) table[i] = make(i);
  return table;
}

std::uint64_t bits_in(const CodeBuffer& data) { return std::uint64_t{data.size()} * 8; }

unsigned code_at(const std::uint8_t* data, std::uint64_t bit, unsigned width) {
  return load<std::uint32_t>(data + bit / 8) >> bit % 8 & ((1U << width) - 1);
}

/// Loads all before it stores any. A chunk may reach from its string into the place being written,
/// and a load from there would have to wait until the store is in the cache.
template <std::size_t kSize>
void copy_chunk(std::uint8_t* to, const std::uint8_t* from) {
  using Piece = std::array<std::uint64_t, 2>;
  const auto piece = load<Piece>(from);
  if constexpr (kSize > sizeof piece) {
    copy_chunk<kSize - sizeof piece>(to + sizeof piece, from + sizeof piece);
  }
  store(to, piece);
}

}  // namespace

void Decoder::reset(unsigned min_code_size, std::size_t count, unsigned expected_literals,
                    std::optional<std::uint8_t> also_expected) {
  // Copying these is several times as quick as counting, which a frame of an icon would notice.
  static constexpr auto kLiteralBytes =
      table_of<kLiterals>([](unsigned code) { return static_cast<std::uint8_t>(code); });
  static constexpr auto kLiteralEntries = table_of<kLiterals>([](unsigned code) {
    return Entry{code, 1};
  });
  output_.clear();
  output_.resize(kLiterals + count);
  std::memcpy(output_.data(), kLiteralBytes.data(), kLiterals);
  position_ = kLiterals;
  end_ = kLiterals + count;
  bit_ = 0;
  min_code_size_ = min_code_size;
  saw_unexpected_literal_ = false;

  const unsigned plain = std::min({expected_literals, 256U, unsigned{clear_code(min_code_size)}});
  std::copy_n(kLiteralEntries.begin(), plain, dictionary_.begin());
  for (unsigned code = plain; code < first_entry(min_code_size); ++code)
    dictionary_[code] = {code, 0};
  if (also_expected && *also_expected < clear_code(min_code_size)) {
    dictionary_[*also_expected].length = 1;
  }
  clear();
}

void Decoder::clear() {
  width_ = min_code_size_ + 1;
  defined_ = first_entry(min_code_size_);
}

/// Copies a string of any length.
template <std::size_t kCopied>
inline void Decoder::copy_string(std::uint8_t* to, const std::uint8_t* from, std::size_t length) {
  // The entry being defined (KwKwK) ends with a byte that is not there yet: its own first.
  const std::uint8_t last = from[from + length > to ? 0 : length - 1];
  copy_chunk<kCopied>(to, from);
  if (length > kCopied) {
    // A step back aligns the stores, which halves their time.
    const std::size_t back = reinterpret_cast<std::uintptr_t>(to) % kChunk;
    for (std::size_t done = kCopied; done < length + back; done += kLongChunk) {
      copy_chunk<kLongChunk>(to + done - back, from + done - back);
    }
  }
  to[length - 1] = last;
}

/// Decodes up to `count` codes of the current width, `kAtOnce` from each load, and returns how
/// many. `count` is a multiple of `kAtOnce`. It stops early at the end of the output, and before
/// any code that is not a string.
template <bool kGrowing, std::size_t kCopied, std::size_t kAtOnce>
std::size_t Decoder::copy_strings(const std::uint8_t* data, std::size_t count) {
  std::uint8_t* const output = output_.data();
  const unsigned width = width_;
  const std::size_t mask = (std::size_t{1} << width) - 1;
  const std::size_t first = defined_ - 1;
  const std::size_t last = first + count;
  std::size_t open = first;  // The entry being defined. It counts on if the dictionary is full.
  std::size_t position = position_;

  for (std::uint64_t bit = bit_; open < last && position < end_; bit += kAtOnce * width) {
    std::uint64_t bits = load<std::uint64_t>(data + bit / 8) >> bit % 8;
#ifdef __GNUC__
#pragma GCC unroll 4
#endif
    for (std::size_t i = 0; i < kAtOnce; ++i, bits >>= width) {
      const std::size_t code = bits & mask;
      const Entry& entry = dictionary_[code];
      std::size_t length = 0;
      if (code < open && (length = entry.length) - 1 < kCopied) [[likely]] {
        copy_chunk<kCopied>(output + position, output + entry.position);
      } else if (code <= open && (length = entry.length) > 0 && position < end_) {
        copy_string<kCopied>(output + position, output + entry.position, length);
      } else {
        goto stopped;
      }
      ++open;
      if constexpr (kGrowing) {
        dictionary_[open] = {static_cast<std::uint32_t>(position),
                             static_cast<std::uint32_t>(length + 1)};
      }
      position += length;
    }
  }
stopped:
  // The last group may have run past the end. Each new entry tells where its code's string began.
  while (kAtOnce > 1 && open > first && dictionary_[open].position >= end_)
    position = dictionary_[open--].position;

  position_ = position;
  bit_ += (open - first) * width;
  if (kGrowing) defined_ = static_cast<unsigned>(open + 1);
  return open - first;
}

/// The same for any `count`, while the dictionary grows.
std::size_t Decoder::copy_and_define(const std::uint8_t* data, std::size_t count) {
  const std::size_t grouped = count - count % kGroup;
  const std::size_t done = long_strings_ ? copy_strings<true, 2 * kChunk, kGroup>(data, grouped)
                                         : copy_strings<true, kChunk, kGroup>(data, grouped);
  if (grouped == count || done < grouped) return done;
  return done + copy_strings<true, 2 * kChunk, 1>(data, count - done);
}

unsigned Decoder::next_code(const CodeBuffer& data) const {
  return code_at(data.data(), bit_, width_);
}

std::optional<Decoder::Stop> Decoder::take_special_code(const CodeBuffer& data) {
  const unsigned code = next_code(data);
  if (code == clear_code(min_code_size_)) {
    bit_ += width_;
    clear();
    return std::nullopt;
  }
  if (code == end_code(min_code_size_)) return Stop::end_code;
  if (code > end_code(min_code_size_) || code >= kLiterals) return Stop::bad_code;
  saw_unexpected_literal_ = true;
  dictionary_[code].length = 1;
  return std::nullopt;
}

std::optional<Decoder::Stop> Decoder::step(const CodeBuffer& data) {
  auto count = static_cast<std::size_t>(
      std::min<std::uint64_t>((bits_in(data) - bit_) / width_, kDictionarySize));
  if (count == 0) return Stop::starved;

  const std::size_t start = position_;
  std::size_t done = 0;
  if (defined_ == kDictionarySize) {
    done = copy_strings<false, 2 * kChunk, 1>(data.data(), count);
  } else {
    // With a minimum code size of 0 the dictionary starts past the first width, which serves one
    // code.
    const unsigned limit = std::min((1U << width_) + 1, kDictionarySize);
    count = std::min<std::size_t>(count, limit > defined_ ? limit - defined_ : 1);
    done = copy_and_define(data.data(), count);
    if (done > 0 && defined_ > 1U << width_) ++width_;
  }
  if (done > 0) long_strings_ = position_ - start >= kLongMeanLength * done;
  return done < count && position_ < end_ ? take_special_code(data) : std::nullopt;
}

Decoder::Stop Decoder::run(const CodeBuffer& data) {
  while (position_ < end_) {
    if (const std::optional<Stop> stop = step(data)) return *stop;
  }
  return Stop::complete;
}

Decoder::Ending Decoder::ending(const CodeBuffer& data) const {
  if (position_ > end_) return Ending::surplus;
  const std::uint64_t size = bits_in(data);
  std::uint64_t bit = bit_;
  for (unsigned width = width_; bit + width <= size; width = min_code_size_ + 1) {
    const unsigned code = code_at(data.data(), bit, width);
    const bool in_last_byte = size - bit < 8;
    bit += width;
    if (code == end_code(min_code_size_)) return size - bit < 8 ? Ending::proper : Ending::surplus;
    if (code != clear_code(min_code_size_)) {
      return in_last_byte ? Ending::no_end_code : Ending::surplus;
    }
  }
  return Ending::no_end_code;
}

std::span<const std::uint8_t> Decoder::padded_symbols() {
  if (position_ < end_) std::memset(output_.data() + position_, 0, end_ - position_);
  return output_.span().subspan(kLiterals);
}

bool Decoder::starts_with_clear(const CodeBuffer& data) const {
  const unsigned width = min_code_size_ + 1;
  return bits_in(data) >= width && code_at(data.data(), 0, width) == clear_code(min_code_size_);
}

}  // namespace gifwright::lzw
