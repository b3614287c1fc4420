#include "formats/webp/writer.hpp"

#include <cmath>

#include "base/text.hpp"
#include "formats/blending.hpp"
#include "formats/webp/chunks.hpp"
#include "formats/webp/frame_choice.hpp"
#include "os/ordered_tasks.hpp"

namespace gifwright::tools {
namespace {

/// Browsers show a shorter frame for 100 ms, so the next one takes its place.
constexpr std::uint64_t kLeastWebpFrameMs = 11;
constexpr std::uint32_t kMostWebpFrameMs = 0xFFFFFF;

/// The frames wait in a file of their own, since the size of the whole stands before them.
struct WebpBody {
  File file;
  std::uint64_t bytes = 0;
  std::vector<WebpFrameCost> costs;
  bool has_alpha = false;

  void add(const CodedWebpFrame& frame) {
    if (!file.is_open()) file = File::scratch();
    file.write(frame.bytes);
    bytes += frame.bytes.size();
    costs.push_back(frame.cost);
    has_alpha |= frame.has_alpha;
  }
};

Draft draft_of(const ByteVector& head, const std::shared_ptr<WebpBody>& body) {
  const auto write_to = [head, body](OutputFile& output) {
    output.write(head);
    ByteVector piece(std::size_t{1} << 16);
    body->file.rewind();
    while (const std::size_t count = body->file.read(piece))
      output.write(Bytes(piece).first(count));
  };
  const auto bytes_if_scaled = [head_bytes = head.size(), body](double factor) {
    auto bytes = static_cast<double>(head_bytes);
    for (const WebpFrameCost& cost : body->costs) bytes += cost.bytes_if_scaled(factor);
    return bytes;
  };
  std::uint64_t exact_bytes = head.size();
  for (const WebpFrameCost& cost : body->costs) exact_bytes += cost.exact_bytes;
  return {head.size() + body->bytes, write_to, bytes_if_scaled, exact_bytes};
}

class WebpWriter {
 public:
  WebpWriter(const WebpPlan& plan, std::vector<std::uint64_t>& exact_bytes, std::string name)
      : plan_(plan),
        exact_bytes_(exact_bytes),
        name_(std::move(name)),
        tasks_(plan.pool, [this](const CodedWebpFrame& frame) { body_->add(frame); }) {
    if (const double quality = plan.options.quality.value_or(100); quality < 100)
      lossy_.emplace(quality);
  }

  void add(const OutputFrame& frame);
  Draft finish(std::uint32_t plays);
  [[nodiscard]] std::uint64_t dropped_frames() const { return dropped_frames_; }

 private:
  void write_held(std::uint64_t until_ms);
  void write_frame(Picture image, std::uint32_t duration_ms);

  const WebpPlan& plan_;
  std::vector<std::uint64_t>& exact_bytes_;
  std::string name_;
  Picture shown_;  // What the frames that are written show, but for their loss.
  Picture held_;   // The next one, which waits to learn how long it lasts.
  Rect held_change_;
  std::uint64_t held_from_ms_ = 0;
  double now_ms_ = 0;
  std::size_t frames_ = 0;
  std::uint64_t dropped_frames_ = 0;
  std::optional<LossyChanges> lossy_;
  std::shared_ptr<WebpBody> body_ = std::make_shared<WebpBody>();
  OrderedTasks<CodedWebpFrame> tasks_;
};

void WebpWriter::add(const OutputFrame& frame) {
  const auto start_ms = static_cast<std::uint64_t>(std::llround(now_ms_));
  now_ms_ += frame.duration_ms;
  if (held_.rect().empty()) {
    held_ = picture_of(frame.picture);
    held_change_ = held_.rect();
    return;
  }
  const Rect change =
      differing_part(held_.view(), frame.picture, intersect(frame.changed, held_.rect()));
  if (change.empty()) return;
  if (start_ms >= held_from_ms_ + kLeastWebpFrameMs) {
    write_held(start_ms);
  } else {
    ++dropped_frames_;
  }
  paste(held_, part_of(frame.picture, change), change.left, change.top);
  held_change_ = unite(held_change_, change);
}

void WebpWriter::write_held(std::uint64_t until_ms) {
  std::uint64_t left_ms =
      std::max(until_ms - std::exchange(held_from_ms_, until_ms), kLeastWebpFrameMs);
  // One pixel carries on a time that is too long for a frame.
  Rect rect = std::exchange(held_change_, {});
  for (rect = with_even_corner(rect); left_ms > 0; rect = {0, 0, 1, 1}) {
    const auto part_ms =
        static_cast<std::uint32_t>(left_ms > kMostWebpFrameMs ? kMostWebpFrameMs / 2 : left_ms);
    write_frame(held_.cut(rect), part_ms);
    left_ms -= part_ms;
  }
}

void WebpWriter::write_frame(Picture image, std::uint32_t duration_ms) {
  const Rect rect = image.rect();
  WebpFrameForms forms{.solid = std::move(image), .duration_ms = duration_ms};
  if (frames_ == 0) {
    shown_.reshape(rect);
  } else {
    forms.sparse = sparse_version(forms.solid, shown_);
  }
  if (lossy_) forms.lossy = lossy_->next(forms.solid);
  if (frames_ < exact_bytes_.size()) forms.exact_bytes = exact_bytes_[frames_];
  shown_.paste(forms.solid);
  ++frames_;
  tasks_.add(rect.area(), [this, forms = std::move(forms)] {
    return encode_webp_frame(forms, plan_.options, name_);
  });
}

Draft WebpWriter::finish(std::uint32_t plays) {
  if (frames_ == 0) {
    const auto still =
        std::make_shared<CodedWebpFrame>(encode_webp_still(held_.view(), plan_.options, name_));
    return {still->bytes.size(), [still](OutputFile& output) { output.write(still->bytes); },
            [still](double factor) { return still->cost.bytes_if_scaled(factor); },
            still->cost.exact_bytes};
  }
  write_held(static_cast<std::uint64_t>(std::llround(now_ms_)));
  tasks_.finish();
  exact_bytes_.clear();
  for (const WebpFrameCost& cost : body_->costs) exact_bytes_.push_back(cost.exact_bytes);

  const ByteVector animation = animation_chunk(plays);
  ByteVector head =
      extended_header(held_.rect(), kWebpIsAnimated | (body_->has_alpha ? kWebpHasAlpha : 0),
                      plan_.options.png.profile, animation.size() + body_->bytes, name_);
  append(head, animation);
  return draft_of(head, body_);
}

}  // namespace

void write_webp_still(OutputFile& output, const ImageView& picture, const StillOptions& options) {
  output.write(encode_webp_still(picture, options, output.name()).bytes);
}

Draft encode_webp_frames(const WebpPlan& plan, const Play& play,
                         std::vector<std::uint64_t>& exact_bytes, const std::string& name) {
  WebpWriter writer(plan, exact_bytes, name);
  play([&](const OutputFrame& frame) {
    writer.add(frame);
    return true;
  });
  Draft draft = writer.finish(plan.plays());
  draft.dropped_frames = writer.dropped_frames();
  if (draft.dropped_frames > 0) {
    draft.warning = "dropped " + count_of(draft.dropped_frames, "frame") +
                    " to keep the duration: browsers slow a WebP's frames of 10 ms or less down";
  }
  return draft;
}

}  // namespace gifwright::tools
