#pragma once

#include <gifwright/io.hpp>

#include "base/buffer.hpp"
#include "base/failure.hpp"

namespace gifwright {

/// The part of a file that is at hand, addressed by file offset: borrowed whole, or fed in pieces.
class Input {
 public:
  void open(Bytes file) {
    require(!closed_ && end() == 0, "open() takes a whole file, once, in place of feed()");
    window_ = file;
    closed_ = true;
  }

  /// Bytes before the offset `needed_from` may be dropped.
  void feed(Bytes piece, std::uint64_t needed_from) {
    require(!closed_, "bytes were fed after the end of the file");
    // Moving no more than is dropped keeps the total time linear.
    if (const std::size_t spent = needed_from - start_; spent >= copy_.size() - spent) {
      copy_.drop_front(spent);
      start_ = needed_from;
      window_ = copy_.span();
    }
    copy_.append(piece);
    window_ = copy_.span();
  }

  void close() { closed_ = true; }

  [[nodiscard]] Bytes from(std::uint64_t offset) const { return window_.subspan(offset - start_); }
  [[nodiscard]] std::uint64_t end() const { return start_ + window_.size(); }
  [[nodiscard]] bool closed() const { return closed_; }

 private:
  Buffer<std::uint8_t> copy_;
  Bytes window_;
  std::uint64_t start_ = 0;
  bool closed_ = false;
};

/// Reads a Source from its start, piece by piece.
class SourceCursor {
 public:
  /// Large enough to make calls rare, small enough to stay in the second-level cache.
  static constexpr std::size_t kPieceSize = std::size_t{64} << 10;

  explicit SourceCursor(const Source& source, std::size_t piece_size = kPieceSize)
      : source_(source), buffer_(piece_size) {}

  /// Empty at the end.
  Bytes read() {
    const std::optional<std::size_t> count = call_back(source_, offset_, buffer_.span());
    if (!count || *count > buffer_.size()) {
      fail({ErrorCode::callback_failed, "the input could not be read", offset_});
    }
    offset_ += *count;
    return buffer_.span().first(*count);
  }

  /// Steps a Reader or Player, and feeds it as it asks.
  template <class Consumer>
  Step advance(Consumer& consumer) {
    Step step = Step::need_more;
    while ((step = consumer.next()) == Step::need_more) {
      if (const Bytes piece = read(); piece.empty()) {
        consumer.finish();
      } else {
        consumer.feed(piece);
      }
    }
    return step;
  }

  [[nodiscard]] std::uint64_t offset() const { return offset_; }

 private:
  const Source& source_;
  Buffer<std::uint8_t> buffer_;
  std::uint64_t offset_ = 0;
};

}  // namespace gifwright
