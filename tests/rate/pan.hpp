#pragma once

#include <cmath>

#include "job/clip_sequence.hpp"
#include "job/plan.hpp"
#include "rate/passes.hpp"
#include "support/test.hpp"

namespace gifwright::test {

/// A pan over a landscape that never repeats, which counts the frames that it is asked for.
struct Pan {
  [[nodiscard]] Pixels picture(unsigned frame) const {
    Pixels pixels;
    for (std::uint32_t y = 0; y < height; ++y) {
      for (std::uint32_t x = 0; x < width; ++x) {
        const double u = (x + 3.0 * frame) * detail;
        const auto wave = [&](double across, double down) {
          return static_cast<Pixel>(128 + 60 * std::sin(u * across + y * detail * down) +
                                    60 * std::sin(u * across * 0.37 - y * detail * 0.9));
        };
        pixels.push_back(kOpaqueBlack | wave(1, 0.4) | wave(0.71, 0.8) << 8 | wave(0.53, 1) << 16);
      }
    }
    return pixels;
  }

  /// `said_frames` is the length that the clip claims.
  gifwright::Clip clip(unsigned said_frames) {
    const auto play = [this](Encoder& encoder, double from_ms, double to_ms) {
      for (unsigned frame = 0; frame < frames; ++frame) {
        const double share = std::min(40.0 * (frame + 1), to_ms) - std::max(40.0 * frame, from_ms);
        if (share <= 0) continue;
        ++played;
        static_cast<void>(encoder.add_frame(view_of(picture(frame), width), share));
      }
      return encoder.status();
    };
    played = 0;
    return {40.0 * said_frames, said_frames, play};
  }

  EncodeReport encode(const EncoderOptions& options, unsigned said_frames, double min_fps = 0) {
    gif.clear();
    const gifwright::Clip source = clip(said_frames);
    ClipSequence sequence(source);
    Request request = request_from(options);
    request.budget.min_fps = min_fps;
    passes = 0;
    const Sink sink = vector_sink(gif);
    const Sink counting{sink.write, [&] { return ++passes > 0 && sink.restart(); }};
    ThreadPool pool(options.threads);
    ProgressTracker progress([this](const JobProgress& now) {
      coded = now.stage == Stage::writing ? now.frames : coded;
      return true;
    });
    const auto [report, counts, fps, kept, inexact] = encode_in_passes(
        sequence, counting, make_plan(request, {}, Output::gif).encoding, {pool, progress});
    lowered_fps = fps;
    CHECK(report.bytes == gif.size());
    return report;
  }

  std::uint32_t width;
  std::uint32_t height;
  unsigned frames;
  double detail = 0.15;
  unsigned played = 0;
  unsigned passes = 0;
  std::uint64_t coded = 0;  // Frames of the last pass that wrote.
  double lowered_fps = 0;
  ByteVector gif{};
};

}  // namespace gifwright::test
