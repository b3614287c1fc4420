#include "clip/originals.hpp"

#include <algorithm>
#include <utility>

#include "format/syntax.hpp"

namespace gifwright {

const CodedImage* Originals::next(std::span<const Finding> findings) {
  const Image* image = nullptr;
  while (!image && cursor_.advance(reader_) == Step::ready) {
    const Block& block = reader_.block();
    if (const Screen* screen = std::get_if<Screen>(&block)) global_table_ = screen->global_table;
    image = std::get_if<Image>(&block);
  }
  check(reader_.status());
  if (!image) return nullptr;

  const Control control = image->control.value_or(Control{});
  const Disposal before = std::exchange(last_disposal_, effective(control.disposal));
  const std::uint32_t number = count_++;
  // Only the first place of each oddity is known, so any frame from there on may have it.
  const auto may_apply = [number](const Finding& found) {
    return found.frame && *found.frame <= number;
  };
  if (before != Disposal::keep || image->interlaced || std::ranges::any_of(findings, may_apply)) {
    return nullptr;
  }
  const std::span table = image->local_table.empty() ? global_table_ : image->local_table;
  image_.rect = image->rect;
  image_.local_table.assign(table.begin(), table.end());
  image_.transparent_index = control.transparent_index;
  image_.min_code_size = image->min_code_size;
  image_.data.assign(image->data.begin(), image->data.end());
  return &image_;
}

}  // namespace gifwright
