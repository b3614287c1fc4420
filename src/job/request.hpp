#pragma once

#include <cmath>

#include "base/failure.hpp"
#include "base/spelling.hpp"
#include "clip/cells.hpp"
#include "clip/selection.hpp"
#include "encode/encode_plan.hpp"

namespace gifwright {

/// How a job treats a GIF as its input. Any other input is encoded.
enum class Mode : std::uint8_t {
  automatic,  ///< The same as `optimize`.
  encode,     ///< It encodes the pictures anew, and drops the extensions.
  optimize,   ///< It writes the smallest file that it finds. A high speed drops frames.
  edit,       ///< It changes as little as it can. A high speed never drops a frame.
  edit_each,  ///< The same, but the cuts and the order apply to each input before they are joined.
};

inline constexpr double kLowestFps = 1e-6;
inline constexpr double kHighestFps = 1e6;

enum class Output : std::uint8_t { gif, pictures };

/// A place in the input's time.
struct Moment {
  double value = 0;
  bool is_share = false;  ///< The value is a share of the input's length, and not milliseconds.

  [[nodiscard]] double time_ms(double length_ms) const {
    // The length of a video may be rough, and all of it is meant.
    return !is_share ? value : value < 1 ? std::round(value * length_ms * 1000) / 1000 : kForever;
  }
};

struct TimePart {
  Moment from{};
  Moment to{kForever};

  /// Whether it can be told without the input's length that it does not end after it starts.
  [[nodiscard]] bool is_empty() const {
    return from.is_share == to.is_share && to.value <= from.value;
  }
};

/// The edits of time, in the order in which they apply.
struct TimeEdits {
  CellGrid grid{};
  std::vector<FrameSpan> frames{};
  std::vector<TimePart> parts{};
  std::optional<Moment> start{};  ///< These two are another way to name one part.
  std::optional<Moment> end{};
  double max_idle_ms = 0;
  std::vector<double> delays_ms{};  ///< One for each frame. The last one repeats.
  bool reverse = false;
  bool bounce = false;

  [[nodiscard]] bool reads_cells() const { return !grid.cell.empty(); }
  /// `parts`, or the one that the start and the end name.
  [[nodiscard]] std::vector<TimePart> all_parts() const;
  [[nodiscard]] bool needs_length() const;
  /// The frames and parts to keep of an input of this length.
  [[nodiscard]] FrameFilter filter(double length_ms = 1) const;
  /// Whether one pass over the input is sure to meet them all in their order.
  [[nodiscard]] bool rises() const { return !needs_length() && filter().rises(); }
};

/// What the caller has asked for. The option table or a released struct fills it in, and a run
/// never changes it. What is not asked for is left to make_plan().
struct Request {
  Mode mode = Mode::automatic;
  const PresetInfo* preset = nullptr;

  std::vector<Rect> redacted{};
  TimeEdits edits{};
  double speed = 1;
  std::optional<double> fps{};
  std::uint64_t frame_cap = 0;
  std::uint32_t end_pause_ms = 0;
  std::optional<std::uint32_t> plays{};

  Geometry geometry{};
  bool crops_borders = false;
  TransparencyRules transparency{};
  bool guesses_key = false;  ///< The key, and without a fuzz that too, come from the edge.
  bool names_key = false;    ///< `transparent` was given, which does not go with `cut-out`.
  std::vector<Layer> overlays{};
  LayerWidth overlay_width{};  ///< Of the first one.
  bool raw_frames = false;

  Coding coding{};
  Budget budget{};
  std::vector<std::string> comments{};
  bool strip = false;

  bool strict = false;
  bool finds_damage =
      true;  ///< Pixels are decoded for the report, even where they are only copied.
  Spelling spelling = Spelling::flags;
  unsigned threads = 1;
  Limits limits{};

  /// The message of this pattern, in which options are named as the caller knows them.
  [[nodiscard]] std::string say(std::string_view pattern) const {
    return spelled(pattern, spelling);
  }
  /// Fails with such a message unless the condition holds.
  void require(bool condition, std::string_view pattern) const {
    if (!condition) fail({ErrorCode::invalid_argument, say(pattern)});
  }

  [[nodiscard]] bool is_edit() const { return mode == Mode::edit || mode == Mode::edit_each; }
  [[nodiscard]] bool has_budget() const { return budget.max_bytes != 0 || preset; }
  [[nodiscard]] bool retimes() const {
    return speed != 1 || end_pause_ms != 0 || !edits.delays_ms.empty();
  }
};

Request request_from(const EncoderOptions& options);

/// Fails on the first value that is out of range, and on options that do not go together.
void check_request(const Request& request);

SourceNeeds needs_of(const Request& request);

}  // namespace gifwright
