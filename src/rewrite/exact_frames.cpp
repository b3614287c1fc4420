#include "rewrite/exact_frames.hpp"

#include "format/syntax.hpp"
#include "rewrite/retimer.hpp"

namespace gifwright {

std::uint64_t ExactFrame::played_ms() const {
  return stored_delay_ms < kMinDelayMs ? played_delay_ms(0) : stored_delay_ms;
}

std::uint32_t play_exact_frames(const RewriteInput& input, const RewriteSettings& settings,
                                Detail detail, const std::function<bool(const ExactFrame&)>& take,
                                const std::function<void(Bytes)>& take_blocks) {
  const bool is_as_decoded = !input.is_rearranged && change_of_pictures(settings) == Change::none;
  ThreadPool pool(settings.threads);
  Intake intake(settings, pool);
  Retimer retimer(settings);
  const auto reshape = [&](const TimedFrame& frame) {
    const std::uint32_t delay_ms =
        retimer.next_delay_ms(static_cast<std::uint32_t>(exact_delay_ms(frame)));
    const GifFrame gif = frame.gif ? *frame.gif : GifFrame{};
    if (is_as_decoded)
      return take({*gif.canvas, frame.changed, delay_ms, gif.user_input, gif.original});
    const Picture& part = intake.take(frame.picture, frame.changed);
    return take({part, part.rect(), delay_ms, gif.user_input});
  };
  input.frames.play_all({reshape, detail, take_blocks});
  return retimer.slowed_frames();
}

}  // namespace gifwright
