#pragma once

#include <gifwright/encoder.hpp>

#include <memory>
#include <vector>

#include "base/failure.hpp"
#include "encode/color_survey.hpp"
#include "encode/intake.hpp"
#include "encode/planner.hpp"
#include "encode/timeline.hpp"

namespace gifwright {

/// Fails on the first option that is out of range.
void validate(const EncoderOptions& options);

/// Fails with `canceled` if the caller wants to stop.
void report_progress(const Progress& progress, std::uint64_t done, std::uint64_t total);

/// The Encoder's stages, from the caller's pictures to the sink:
/// Intake, Timeline, Planner, the exact or the lossy coder, and Assembler.
struct Encoder::State {
  State(Sink destination, const EncoderOptions& chosen);

  Status status;
  Sink sink;
  std::vector<Color> palette;
  std::vector<Color> keep_colors;
  EncoderOptions options;
  bool finished = false;
  ColorSurvey* survey = nullptr;  ///< If set, pictures go here, and nothing is written.
  ThreadPool pool;
  Intake intake;
  Planner planner;
  Timeline timeline;
};

/// What encode() and optimize() need of an Encoder beyond its public face.
struct EncoderAccess {
  static void divert(Encoder& encoder, ColorSurvey& survey) {
    check(encoder.status());
    encoder.state_->survey = &survey;
  }
  /// Where finished blocks go that are to stand before the next frame.
  static ByteVector& extensions(Encoder& encoder) {
    return encoder.state_->timeline.coming_extensions();
  }
};

}  // namespace gifwright
