// Rows are cut into spans on one grid, and each step from the patch to the search skips those that
// do not concern it. So a frame costs what it changes, even where its rectangle is the whole
// canvas.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/picture.hpp"

namespace gifwright {

/// Narrower spans skip more pixels, and take more bookkeeping for each.
inline constexpr std::uint32_t kSpanWidth = 32;

/// The spans that `area` touches. Its columns count spans, and its rows are the same.
inline Rect spans_of(const Rect& area) {
  if (area.empty()) return {};
  const std::uint32_t first = area.left / kSpanWidth;
  return {first, area.top, (area.right() - 1) / kSpanWidth + 1 - first, area.height};
}

/// `area`, widened to whole spans as far as the canvas has them.
inline Rect in_whole_spans(const Rect& area, const Rect& canvas) {
  const Rect spans = spans_of(area);
  return intersect({spans.left * kSpanWidth, spans.top, spans.width * kSpanWidth, spans.height},
                   canvas);
}

/// A value for each span that a rectangle touches.
template <class T>
class SpanMap {
 public:
  void assign(const Rect& area, T value) {
    spans_ = spans_of(area);
    values_.assign(static_cast<std::size_t>(spans_.area()), value);
  }
  /// `area` lies within the map.
  void fill(const Rect& area, T value) {
    const Rect part = spans_of(area);
    for (std::uint32_t y = part.top; y < part.bottom(); ++y) {
      std::fill_n(&at(part.left, y), part.width, value);
    }
  }

  [[nodiscard]] const Rect& spans() const { return spans_; }
  [[nodiscard]] bool covers(std::uint32_t column, std::uint32_t y) const {
    return column - spans_.left < spans_.width && y - spans_.top < spans_.height;
  }
  [[nodiscard]] T& at(std::uint32_t column, std::uint32_t y) { return values_[index(column, y)]; }
  [[nodiscard]] const T& at(std::uint32_t column, std::uint32_t y) const {
    return values_[index(column, y)];
  }
  [[nodiscard]] std::size_t size_bytes() const { return values_.size() * sizeof(T); }

 private:
  [[nodiscard]] std::size_t index(std::uint32_t column, std::uint32_t y) const {
    return std::size_t{y - spans_.top} * spans_.width + (column - spans_.left);
  }

  Rect spans_;
  std::vector<T> values_;
};

/// A value for each pixel of some spans. Spans that are neighbors in a row are neighbors in memory
/// too, and each has room for kSpanWidth values, even where the canvas ends before.
template <class T>
class Sparse {
 public:
  /// Takes the spans that `rect` touches and for which `has(column, y)` holds. Their values are
  /// undefined. It allocates only to grow.
  template <class Has>
  void reshape(const Rect& rect, const Rect& canvas, const Has& has) {
    rect_ = rect;
    canvas_ = canvas;
    slots_.assign(rect, kAbsent);
    const Rect spans = slots_.spans();
    std::uint32_t count = 0;
    for (std::uint32_t y = spans.top; y < spans.bottom(); ++y) {
      for (std::uint32_t column = spans.left; column < spans.right(); ++column) {
        if (has(column, y)) slots_.at(column, y) = count++;
      }
    }
    values_.clear();
    values_.resize(std::size_t{count} * kSpanWidth);
  }

  [[nodiscard]] Sparse copy() const {
    Sparse same;
    same.rect_ = rect_;
    same.canvas_ = canvas_;
    same.slots_ = slots_;
    same.values_ = values_.copy();
    return same;
  }

  [[nodiscard]] const Rect& rect() const { return rect_; }
  [[nodiscard]] const Rect& canvas() const { return canvas_; }
  /// The values that it has room for.
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] std::size_t size_bytes() const { return size() * sizeof(T) + slots_.size_bytes(); }

  /// A pixel's value, or null if its span is absent.
  [[nodiscard]] const T* find(std::uint32_t x, std::uint32_t y) const {
    const std::uint32_t column = x / kSpanWidth;
    return slots_.covers(column, y) && slots_.at(column, y) != kAbsent ? at(x, y) : nullptr;
  }
  /// A pixel's value. Its span must be present.
  [[nodiscard]] T* at(std::uint32_t x, std::uint32_t y) { return &values_[index(x, y)]; }
  [[nodiscard]] const T* at(std::uint32_t x, std::uint32_t y) const {
    return &values_[index(x, y)];
  }

  /// Calls `work(run)` for each run of neighboring spans in the rows of `band`, in reading order.
  /// A run is a rectangle of one row, which may reach out of rect() but not out of the canvas.
  template <class Work>
  void for_each_run(const Rect& band, const Work& work) const {
    const Rect spans = slots_.spans();
    const std::uint32_t bottom = std::min(band.bottom(), spans.bottom());
    for (std::uint32_t y = std::max(band.top, spans.top); y < bottom; ++y) {
      for (std::uint32_t column = spans.left; column < spans.right(); ++column) {
        if (slots_.at(column, y) == kAbsent) continue;
        const std::uint32_t left = column * kSpanWidth;
        while (column < spans.right() && slots_.at(column, y) != kAbsent) ++column;
        work(Rect{left, y, std::min(column * kSpanWidth, canvas_.right()) - left, 1});
      }
    }
  }
  template <class Work>
  void for_each_run(const Work& work) const {
    for_each_run(rect_, work);
  }

 private:
  static constexpr std::uint32_t kAbsent = UINT32_MAX;

  [[nodiscard]] std::size_t index(std::uint32_t x, std::uint32_t y) const {
    return std::size_t{slots_.at(x / kSpanWidth, y)} * kSpanWidth + x % kSpanWidth;
  }

  Rect rect_;
  Rect canvas_;
  SpanMap<std::uint32_t> slots_;
  Buffer<T> values_;
};

using SparsePicture = Sparse<Pixel>;

}  // namespace gifwright
