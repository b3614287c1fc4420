#include <gifwright/edit.hpp>
#include <gifwright/reader.hpp>
#include <gifwright/writer.hpp>

#include <cmath>
#include <string>

#include "format/findings.hpp"
#include "format/input.hpp"
#include "format/syntax.hpp"
#include "rewrite/census.hpp"

namespace gifwright {
namespace {

/// Gives frames new delays, and carries each one's rounding over to the next.
class Retimer {
 public:
  explicit Retimer(const EditOptions& options) : options_(options) {}

  [[nodiscard]] bool active() const { return !options_.delays_ms.empty() || options_.speed != 1; }
  [[nodiscard]] std::uint32_t slowed_frames() const { return slowed_frames_; }

  std::uint32_t delay_ms(std::uint32_t frame, std::uint32_t stored_ms) {
    const std::span delays = options_.delays_ms;
    const double wanted =
        (delays.empty() ? played_delay_ms(stored_ms)
                        : delays[std::min<std::size_t>(frame, delays.size() - 1)]) /
        options_.speed;
    if (!(wanted >= 0 && wanted <= kMaxDelayMs)) {
      fail({ErrorCode::invalid_argument,
            "GIF cannot hold a delay below 0 or over 655.35 s",
            {},
            frame});
    }
    if (wanted < kMinDelayMs) {
      ++slowed_frames_;
      return kMinDelayMs;
    }
    const double rounded = std::clamp<double>(
        std::round((wanted + owed_ms_) / kDelayStepMs) * kDelayStepMs, kMinDelayMs, kMaxDelayMs);
    owed_ms_ += wanted - rounded;
    return static_cast<std::uint32_t>(rounded);
  }

 private:
  const EditOptions& options_;
  double owed_ms_ = 0;
  std::uint32_t slowed_frames_ = 0;
};

}  // namespace

Status edit(const Source& gif, const Sink& sink, const EditOptions& options,
            EditReport* report) noexcept {
  return guarded([&] {
    require(options.speed > 0 && std::isfinite(options.speed), "the speed must be above 0");
    // The last loop block counts, wherever it stands, and ours goes first.
    const Census census(gif, options.limits);
    const std::uint32_t plays = options.plays.value_or(census.info.plays);
    Retimer retimer(options);
    Reader reader({.limits = options.limits});
    Writer writer(sink);
    for (SourceCursor cursor(gif); cursor.advance(reader) == Step::ready;) {
      Block block = reader.block();
      if (auto* screen = std::get_if<Screen>(&block)) {
        if (plays != 1 || retimer.active() || !options.comments.empty()) {
          screen->version = Version::gif89a;
        }
        check(writer.write(block));
        check(writer.write_plays(plays));
        for (const std::string_view comment : options.comments) {
          check(writer.write_comment(comment));
        }
      } else if (auto* image = std::get_if<Image>(&block)) {
        if (report && !reader.decode()) check(reader.status());  // Only to find damage.
        if (retimer.active()) {
          Control& control = image->control ? *image->control : image->control.emplace();
          control.delay_ms = retimer.delay_ms(reader.info().frame_count - 1, control.delay_ms);
        }
        check(writer.write(block));
      } else if (!options.strip && std::get<Extension>(block).kind != ExtensionKind::loop) {
        check(writer.write(block));
      }
    }
    check(reader.status());
    check(writer.finish());
    if (report)
      *report = {retimer.slowed_frames(), first_damage(reader.findings()), census.unread_bytes};
  });
}

}  // namespace gifwright
