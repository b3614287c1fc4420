// Memory that is not zeroed first, and unaligned access to it.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>

namespace gifwright {

static_assert(std::endian::native == std::endian::little,
              "codes and pixels are loaded as little-endian words");

template <class Word>
Word load(const void* from) {
  Word word;
  std::memcpy(&word, from, sizeof word);
  return word;
}

template <class Word>
void store(void* to, Word word) {
  std::memcpy(to, &word, sizeof word);
}

/// A vector of plain values that leaves new elements as they are, and never gives memory back.
/// `kSlack` more elements always follow the last, for loops that work in whole words.
template <class T, std::size_t kSlack = 0>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) { resize(size); }
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    return *this;
  }
  ~Buffer() = default;

  [[nodiscard]] Buffer copy() const {
    Buffer same;
    same.append(span());
    return same;
  }

  void resize(std::size_t size) {
    if (size > capacity_ || !data_) grow(size);
    size_ = size;
  }
  void reserve(std::size_t capacity) {
    if (capacity > capacity_) grow(capacity);
  }
  void clear() { size_ = 0; }
  void append(std::span<const T> more) {
    const std::size_t end = size_;
    resize(end + more.size());
    if (!more.empty()) std::memcpy(data() + end, more.data(), more.size_bytes());
  }
  void drop_front(std::size_t count) {
    size_ -= count;
    if (size_ > 0) std::memmove(data(), data() + count, size_ * sizeof(T));
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] T* data() { return data_.get(); }
  [[nodiscard]] const T* data() const { return data_.get(); }
  [[nodiscard]] std::span<T> span() { return {data(), size_}; }
  [[nodiscard]] std::span<const T> span() const { return {data(), size_}; }
  T& operator[](std::size_t i) { return data_[i]; }
  const T& operator[](std::size_t i) const { return data_[i]; }

 private:
  void grow(std::size_t size) {
    const std::size_t capacity = size > 2 * capacity_ ? size : 2 * capacity_;
    auto data = std::make_unique_for_overwrite<T[]>(capacity + kSlack);
    if (size_ > 0) std::memcpy(data.get(), data_.get(), size_ * sizeof(T));
    data_ = std::move(data);
    capacity_ = capacity;
  }

  std::unique_ptr<T[]> data_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace gifwright
