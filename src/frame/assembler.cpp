#include "frame/assembler.hpp"

#include <array>
#include <utility>

#include "format/syntax.hpp"
#include "lzw/packer.hpp"

namespace gifwright {
namespace {

/// A smaller image is done sooner than another thread wakes up.
constexpr std::uint64_t kMinPixelsForTask = 1024;
/// So many images may wait beyond one for each thread, to keep those busy while frames differ in
/// size.
constexpr std::size_t kSpareImages = 4;

Control lasting(Control control, std::uint64_t delay_ms) {
  control.delay_ms = static_cast<std::uint32_t>(delay_ms);
  return control;
}

}  // namespace

Assembler::QueuedImage::QueuedImage(ThreadPool& pool, Framing around,
                                    std::function<CodedImage()> work)
    : framing(std::move(around)),
      compress(std::move(work)),
      task(pool, [this] { image = std::exchange(compress, nullptr)(); }) {}

void Assembler::set_screen(const Rect& canvas, std::vector<Color> global_table) {
  written_.width = canvas.width;
  written_.height = canvas.height;
  global_table_ = std::move(global_table);
}

void Assembler::add(Framing framing, CodedImage image) {
  auto queued = std::make_unique<QueuedImage>(pool_, std::move(framing), nullptr);
  queued->image = std::move(image);
  enqueue(std::move(queued));
}

void Assembler::add(Framing framing, std::uint64_t pixels, std::function<CodedImage()> compress) {
  if (pool_.threads() == 1 || pixels < kMinPixelsForTask) {
    return add(std::move(framing), compress());
  }
  auto queued = std::make_unique<QueuedImage>(pool_, std::move(framing), std::move(compress));
  queued->task.start();
  enqueue(std::move(queued));
}

void Assembler::enqueue(std::unique_ptr<QueuedImage> queued) {
  queue_.push_back(std::move(queued));
  while (queue_.size() > (pool_.threads() == 1 ? 0 : pool_.threads() + kSpareImages)) collect();
}

void Assembler::collect() {
  std::unique_ptr<QueuedImage> queued = std::move(queue_.front());
  queue_.pop_front();
  queued->task.wait();
  const bool same_picture =
      held_ && held_->framing.disposal == Disposal::keep && queued->image.rect.empty();
  if (same_picture && !settings_.keep_duplicates && queued->framing.extensions.empty() &&
      !queued->framing.user_input && !held_->framing.user_input) {
    const auto played = [](std::uint64_t ms) { return ms < kMinDelayMs ? played_delay_ms(0) : ms; };
    held_->framing.delay_ms = played(held_->framing.delay_ms) + played(queued->framing.delay_ms);
    return;
  }
  if (held_) write_held(true);
  held_ = std::move(queued);
}

/// One transparent pixel: a frame that only takes time. There always is a global table.
CodedImage Assembler::blank_image() const {
  const unsigned code_size =
      ImageStyle{.careful = settings_.careful}.min_code_size(1, global_table_.size());
  const std::array<lzw::Code, 2> codes{lzw::clear_code(code_size), 0};
  return {{0, 0, 1, 1}, {}, 0, code_size, false, lzw::pack(codes, code_size)};
}

void Assembler::write_held(bool more_follows) {
  const Framing& framing = held_->framing;
  if (held_->image.rect.empty()) held_->image = blank_image();
  if (framing.starts_opaque) {
    spare_index_ = std::exchange(held_->image.transparent_index, {});
    starts_with_local_table_ = !held_->image.local_table.empty();
  }
  // Once the canvas is opaque, only this disposal can make a pixel transparent.
  if (framing.disposal == Disposal::background) declare_transparency();
  const CodedImage& image = held_->image;
  const std::uint64_t delay_ms = timed_ ? framing.delay_ms : 0;
  // A plain text block's control block would linger, so blocks before an image force one too.
  // In gifdec every control block lingers, and it opens no GIF87a file.
  const bool controlled = settings_.careful || delay_ms > 0 || image.transparent_index ||
                          framing.user_input || framing.disposal != Disposal::keep ||
                          !framing.extensions.empty();

  const bool is_slowed = timed_ && delay_ms < kMinDelayMs;
  written_.duration_ms += is_slowed ? played_delay_ms(0) : delay_ms;
  if (!std::exchange(begun_, true)) write_screen(controlled || more_follows);
  out_.insert(out_.end(), framing.extensions.begin(), framing.extensions.end());
  const Control control{0, image.transparent_index, framing.disposal, framing.user_input};
  if (delay_ms > longest_delay_ms()) return write_in_parts(image, control, delay_ms);
  write_image(image, controlled ? std::optional(lasting(control, delay_ms)) : std::nullopt);
}

/// LibreOffice takes GIF's longest delay to mean "until a click".
std::uint64_t Assembler::longest_delay_ms() const {
  return kMaxDelayMs - (settings_.careful ? kDelayStepMs : 0);
}

/// Splits a delay that GIF cannot hold. The image comes again only where its disposal needs that.
void Assembler::write_in_parts(const CodedImage& image, const Control& control,
                               std::uint64_t delay_ms) {
  const CodedImage blank = blank_image();
  const bool restores = control.disposal == Disposal::previous;
  for (bool is_first = true; delay_ms > 0; is_first = false) {
    const bool is_last = delay_ms <= longest_delay_ms();
    const std::uint64_t part =
        is_last ? delay_ms : std::min(longest_delay_ms(), delay_ms - kMinDelayMs);
    const Disposal disposal = is_last || restores ? control.disposal : Disposal::keep;
    const CodedImage& drawn = is_first || disposal != Disposal::keep ? image : blank;
    const Control own{0, drawn.transparent_index, disposal, is_last && control.user_input};
    write_image(drawn, lasting(own, part));
    delay_ms -= part;
  }
}

void Assembler::write_screen(bool needs_extensions) {
  const std::uint32_t plays = timed_ ? settings_.plays : 1;
  emit_screen({.version = needs_extensions || plays != 1 ? Version::gif89a : Version::gif87a,
               .width = written_.width,
               .height = written_.height,
               .global_table = global_table_,
               .aspect_ratio = settings_.aspect_ratio},
              out_);
  emit_plays(plays, out_);
}

/// imageio paints with the first frame's colors until a frame brings a local table. So if the first
/// has one, the second gets as much of the global table as it can refer to.
std::span<const Color> Assembler::local_table_for(const CodedImage& image) const {
  if (!starts_with_local_table_ || written_.frames != 1 || !image.local_table.empty()) {
    return image.local_table;
  }
  const std::size_t entries = std::max<std::size_t>(lzw::clear_code(image.min_code_size),
                                                    image.transparent_index.value_or(0) + 1U);
  return std::span(global_table_).first(std::min(entries, global_table_.size()));
}

void Assembler::write_image(const CodedImage& image, std::optional<Control> control) {
  if (const std::optional index = std::exchange(spare_index_, {}); index && control) {
    constexpr std::size_t kFieldsOffset = 3;  // After the introducer, the label and the size.
    spare_ = {out_.size() + kFieldsOffset, *control};
    spare_->control.transparent_index = index;
  }
  emit_image({.rect = image.rect,
              .control = control,
              .local_table = local_table_for(image),
              .interlaced = image.interlaced,
              .min_code_size = static_cast<std::uint8_t>(image.min_code_size),
              .data = image.data},
             out_);
  ++written_.frames;
  if (!spare_ || out_.size() > settings_.most_held_bytes) flush();
}

/// Names the first frame's transparent index after all, unless the sink has that frame already.
void Assembler::declare_transparency() {
  if (const std::optional spare = std::exchange(spare_, {})) {
    std::ranges::copy(control_fields(spare->control), &out_[spare->offset]);
  }
}

void Assembler::flush() {
  spare_.reset();
  deliver(sink_, out_);
  written_.bytes += out_.size();
  out_.clear();
}

std::size_t Assembler::framing_bytes(const Framing& framing, const CodedImage& image) {
  // Introducers, sizes, the code size and terminators.
  constexpr std::size_t kFixed = kControlSize + kImageDescriptorSize + 7;
  if (image.rect.empty()) return framing.extensions.size();
  return framing.extensions.size() + kFixed + image.size_bytes() - image.data.size();
}

std::size_t Assembler::screen_bytes(std::size_t global_colors) {
  // The loop block's count and framing, and the trailer.
  constexpr std::size_t kFixed =
      kSignature89a.size() + kScreenDescriptorSize + kApplicationHeaderSize + 9;
  return kFixed + global_colors * sizeof(Color);
}

void Assembler::finish(Bytes last_extensions) {
  while (!queue_.empty()) collect();
  write_held(!last_extensions.empty());
  out_.insert(out_.end(), last_extensions.begin(), last_extensions.end());
  out_.push_back(kTrailer);
  flush();
}

}  // namespace gifwright
