// A job is planned once. make_plan() reads no pixel, and no stage changes what it has decided.
#pragma once

#include "job/request.hpp"
#include "rewrite/gif_input.hpp"
#include "transform/key_guess.hpp"
#include "transform/subject.hpp"

namespace gifwright {

/// What the plan has to know of the input. Some of it takes a pass over the frames, and is found
/// out only for a request that depends on it.
struct InputFacts {
  std::size_t inputs = 1;
  std::size_t gifs = 0;  ///< How many of the inputs are GIFs.
  Info first_gif{};
  std::uint8_t aspect_ratio = 0;       ///< Of that GIF's pixels.
  std::uint32_t plays = 0;             ///< Of the first input.
  bool is_timed = true;                ///< An input gives its frames' times itself.
  bool is_video = false;               ///< An input comes from a lossy codec.
  bool is_live = false;                ///< The caller waits for the bytes of each frame.
  std::vector<double> steady_rates{};  ///< Of the inputs that are recordings.

  /// The rest describes the frames after the edits of time.
  bool is_rearranged = false;  ///< They are anything but those of one input in their order.
  SequenceFacts length{};
  std::optional<FrameCount> count{};
  std::optional<Rect> without_borders{};
  std::optional<KeyGuess> background{};
  Rect first_size{};
  bool starts_opaque = true;            ///< Within the crop.
  std::optional<Subject> subject{};     ///< Within the crop too.
  std::vector<Color> overlay_colors{};  ///< The commonest first.

  [[nodiscard]] bool is_one_gif() const { return inputs == 1 && gifs == 1; }
  /// As counted, or else as the input states it.
  [[nodiscard]] SequenceFacts best_length() const {
    return count ? SequenceFacts{count->duration_ms, count->frames, true} : length;
  }
};

/// The back end that makes the result.
enum class Route : std::uint8_t {
  whole_pictures,
  copy_blocks,
  exact,
  encode,
  optimize,
  shrink_within_input,
};

struct Plan {
  Route route = Route::encode;
  /// A preset first tries this route without its budget and its quality, since a drawing is best
  /// left exact, and a GIF that fits is best left alone. The try ends as soon as it is too large.
  std::optional<Route> first_try{};
  bool rewrites = false;        ///< As rewrites_gifs() has answered.
  std::size_t usable_gifs = 0;  ///< The inputs whose blocks a back end may look at: all, or none.
  Change change = Change::none;
  EncodePlan encoding{};
  BlockEdits blocks{};
};

/// Whether GIFs are rewritten, with their extensions, and not taken as mere pictures.
bool rewrites_gifs(const Request& request, Output output, bool are_all_gifs);

/// `request` has been checked. Fails if the input is more than a preset allows.
Plan make_plan(const Request& request, const InputFacts& facts, Output output);

}  // namespace gifwright
