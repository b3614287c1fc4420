#include "rewrite/join.hpp"

#include <string>

#include "base/failure.hpp"
#include "encode/options.hpp"
#include "rewrite/exact_planner.hpp"
#include "rewrite/playback.hpp"
#include "rewrite/reshape.hpp"
#include "rewrite/retimer.hpp"

namespace gifwright {
namespace {

bool is_due_to_input(const Status& status) {
  switch (status.code()) {
    case ErrorCode::ok:
    case ErrorCode::out_of_memory:
    case ErrorCode::canceled:
    case ErrorCode::internal_error: return false;
    case ErrorCode::callback_failed: return status.offset().has_value();
    default: return true;
  }
}

/// The GIFs one after another, with their new delays. Only one is open at a time.
class Joined {
 public:
  Joined(std::span<const Source> gifs, const EditOptions& options, const Selection& selection)
      : gifs_(gifs), options_(options), selection_(selection) {
    for (std::size_t i = 0; i < gifs.size(); ++i) {
      on_gif(i, [&] { censuses_.emplace_back(gifs[i], options.limits); });
      report.dropped_bytes += censuses_.back().unread_bytes;
    }
  }

  [[nodiscard]] std::span<const Census> censuses() const { return censuses_; }
  [[nodiscard]] std::uint32_t plays() const {
    return options_.plays.value_or(censuses_.front().info.plays);
  }

  void operator()(const Audience& audience) {
    Retimer retimer(options_);
    bool wanted = true;
    const auto on_shot = [&](Shot shot) {
      shot.stored_delay_ms =
          retimer.next_delay_ms(static_cast<std::uint32_t>(shot.stored_delay_ms));
      return wanted = audience.on_shot(shot);
    };
    for (std::size_t i = 0; wanted && i < gifs_.size(); ++i) {
      on_gif(i, [&] {
        Playback playback(gifs_[i], censuses_[i],
                          {options_.limits, options_.strip, selection_, plays() == 1});
        playback({on_shot, audience.on_extension});
        if (!report.damage) report.damage = playback.damage();
      });
    }
    report.slowed_frames = retimer.slowed_frames();
  }

  EditReport report;

 private:
  /// Among several, a failure says which GIF has caused it.
  template <class Work>
  void on_gif(std::size_t index, Work&& work) const {
    const Status status = guarded(work);
    if (gifs_.size() == 1 || !is_due_to_input(status)) return check(status);
    fail({status.code(), "GIF " + std::to_string(index + 1) + ": " + status.message(),
          status.offset(), status.frame()});
  }

  std::span<const Source> gifs_;
  const EditOptions& options_;
  const Selection& selection_;
  std::vector<Census> censuses_;
};

}  // namespace

EditReport join_pictures(std::span<const Source> gifs, const Sink& sink,
                         const EditOptions& options) {
  require(!gifs.empty(), "there is no GIF to join");
  const PictureEdits edits = options.pictures ? *options.pictures : PictureEdits{};
  const EncoderOptions shape{.effort = edits.effort,
                             .crop = edits.crop,
                             .plays = options.plays.value_or(0),
                             .speed = options.speed,
                             .threads = edits.threads,
                             .limits = options.limits,
                             .background = edits.background,
                             .fit = edits.fit,
                             .rotation = edits.rotation,
                             .flip = edits.flip};
  validate(shape);

  Joined joined(gifs, options, edits.selection);
  const std::uint8_t aspect_ratio = joined.censuses().front().aspect_ratio;
  RewriteSettings settings{
      .file = {.plays = joined.plays(),
               .aspect_ratio = turned_aspect_ratio(aspect_ratio, edits.rotation)},
      .may_lose = true,
      .end_pause_ms = options.end_pause_ms,
      .effort = edits.effort,
      .threads = edits.threads,
      .progress = edits.progress};
  for (const Census& census : joined.censuses()) {
    settings.may_restore |= census.restores;
    settings.input_bytes += census.size_bytes;
  }
  for (const std::string_view comment : options.comments) {
    emit_comment(comment, settings.first_blocks);
  }
  const std::optional<Rewritten> rewritten =
      rewrite_exactly(reshaped(std::ref(joined), shape), sink, settings, UINT64_MAX);
  joined.report.inexact_frames = rewritten ? rewritten->inexact_frames : 0;
  return joined.report;
}

Status join(std::span<const Source> gifs, const Sink& sink, const EditOptions& options,
            EditReport* report) noexcept {
  return guarded([&] {
    const EditReport result = join_pictures(gifs, sink, options);
    if (report) *report = result;
  });
}

}  // namespace gifwright
