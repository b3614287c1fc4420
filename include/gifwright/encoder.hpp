#pragma once

#include <gifwright/export.h>
#include <gifwright/blocks.hpp>
#include <gifwright/image.hpp>
#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/status.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

namespace gifwright {

enum class Effort : std::uint8_t { fast, normal, max };

enum class Dither : std::uint8_t {
  automatic,  ///< As much error diffusion as pays for its bytes.
  none,
  ordered,
  diffusion,  ///< Nearly full Floyd-Steinberg.
};

/// How a picture meets a width and a height that are both given.
enum class Fit : std::uint8_t {
  stretch,
  contain,  ///< The largest size within them that keeps the aspect ratio.
  cover,    ///< Fills them, and cuts off what is over on both sides.
  pad,      ///< As `contain`, in the middle of a canvas of the full size.
};

enum class Filter : std::uint8_t {
  automatic,  ///< `nearest` for at most 256 colors that are enlarged by a whole factor.
  nearest,
  smooth,
};

/// Clockwise.
enum class Rotation : std::uint8_t { none, by_90, by_180, by_270 };

enum class Flip : std::uint8_t { none, horizontal, vertical };

struct EncoderOptions {
  /// From 1 to 100, where 100 gives up nothing for size. Without it, a frame whose change fits a
  /// color table is stored exactly, and the others get 90.
  std::optional<double> quality{};
  /// Find the best quality, up to `quality`, that fits this size. 0 is no bound. Needs encode().
  std::uint64_t max_bytes = 0;
  Effort effort = Effort::normal;

  std::optional<Rect> crop{};  ///< Applied before `rotation`, `flip` and resizing, in that order.
  std::uint32_t width = 0;     ///< The size to write. Where one is 0, it follows the aspect ratio.
  std::uint32_t height = 0;

  /// From 2 to 256 colors for the whole animation, transparency among them. 0 is no bound.
  /// encode() picks them from all frames, a lone Encoder from the first few.
  std::uint32_t max_colors = 0;
  std::span<const Color> palette{};      ///< Use only these colors, at most 256.
  std::span<const Color> keep_colors{};  ///< Pixels of these colors stay exact.
  Dither dither = Dither::automatic;

  std::optional<Color> matte{};        ///< Blend partly transparent pixels onto this color.
  std::uint8_t alpha_threshold = 128;  ///< A lower alpha becomes transparent, the rest opaque.

  std::uint32_t plays = 0;  ///< 0 is forever. At most 65,536.
  double speed = 1;         ///< 2 plays twice as fast.
  double fps = 0;           ///< Resample to this rate, and keep the duration. 0 does not.

  bool interlace = false;
  bool full_frames = false;      ///< Store whole pictures instead of differences.
  bool keep_duplicates = false;  ///< Do not merge equal frames.

  unsigned threads = 1;  ///< The bytes written are the same for any number.
  Limits limits{};
  Progress progress{};

  /// With `max_bytes`, the picture may shrink down to this width where that looks better.
  std::uint32_t min_width = 0;
  std::uint32_t end_pause_ms = 0;     ///< The last frame is shown this much longer.
  std::optional<Color> background{};  ///< Put the pictures on it, so that nothing is transparent.
  /// Setting it also lets pictures differ in size: each meets the canvas that the first one got.
  std::optional<Fit> fit{};
  Filter filter = Filter::automatic;
  Rotation rotation = Rotation::none;
  Flip flip = Flip::none;
  std::array<std::uint64_t, 5> reserved{};
};

/// Frames in, bytes out. It holds a few frames to look ahead, however long the animation is.
/// After a failure, every call fails alike, and what was written is no whole GIF.
class Encoder {
 public:
  /// Copies the options, and the colors they point to. A bad option shows in status().
  GW_API explicit Encoder(Sink sink, const EncoderOptions& options = {}) noexcept;
  GW_API Encoder(Encoder&& other) noexcept;
  GW_API Encoder& operator=(Encoder&& other) noexcept;
  GW_API ~Encoder();

  /// Adds a whole picture, of the first one's size unless `fit` is set. GIF counts in steps of
  /// 10 ms from 20 ms up: rounding carries over, and frames are dropped above 50 fps, so the total
  /// duration holds. A caller who knows that only `changed` differs from the picture before saves
  /// time by saying so.
  GW_API Status add_frame(const ImageView& picture, double duration_ms,
                          std::optional<Rect> changed = {}) noexcept;
  /// The same for pixels of blue, green, red and straight alpha, as screens are captured.
  GW_API Status add_bgra_frame(const ImageView& picture, double duration_ms,
                               std::optional<Rect> changed = {}) noexcept;
  GW_API Status add_comment(std::string_view text) noexcept;
  /// Copies an extension, such as XMP, from a Reader. Loop blocks are skipped: see `plays`.
  GW_API Status add_extension(const Extension& extension) noexcept;
  /// Writes the frames still held, and the trailer. A single frame makes a still.
  GW_API Status finish() noexcept;

  [[nodiscard]] GW_API const Status& status() const noexcept;

 private:
  friend class ClipSequence;
  struct State;
  /// Takes it over. With an rvalue reference, GCC would find `Encoder({})` ambiguous.
  explicit Encoder(State& state);

  std::unique_ptr<State> state_;
};

/// Adds all frames to the Encoder that it is given, the same ones every time, and does not finish.
using FrameProducer = std::function<Status(Encoder&)>;

/// Encodes frames that can be produced more than once, which `max_bytes` needs and `max_colors`
/// gains from. Without these it makes one pass. With `max_bytes` it needs Sink::restart.
GW_API Status encode(const FrameProducer& frames, const Sink& sink,
                     const EncoderOptions& options = {}) noexcept;

/// Frames that can be played more than once, and what is known of their length.
struct Clip {
  double duration_ms = 0;  ///< It may be rough. Both are 0 where they are not known.
  std::uint64_t frames = 0;
  /// Adds all frames, the same ones in every pass, and does not finish. The two times are always 0
  /// and infinity.
  std::function<Status(Encoder&, double from_ms, double to_ms)> play{};
  Reserved reserved{};
};

/// What was written.
struct EncodeReport {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint64_t frames = 0;
  std::uint64_t duration_ms = 0;
  std::uint64_t bytes = 0;
  /// As asked for, or the mean of what `max_bytes` chose. Nothing if neither was set.
  std::optional<double> quality{};
  Reserved reserved{};
};

/// As encode(), with a total for `progress`, and a report.
GW_API Status encode_clip(const Clip& clip, const Sink& sink, const EncoderOptions& options = {},
                          EncodeReport* report = nullptr) noexcept;

}  // namespace gifwright
