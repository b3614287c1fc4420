// One job: frames from any source, options by name, and a GIF or whole pictures as the result.
// The programs, the Python package and the web page are all clients of it.
#pragma once

#include <gifwright/export.h>
#include <gifwright/encoder.hpp>
#include <gifwright/image.hpp>
#include <gifwright/io.hpp>
#include <gifwright/limits.hpp>
#include <gifwright/status.hpp>

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace gifwright {

enum class SourceKind : std::uint8_t {
  pictures,   ///< They have no times: the options `fps` and `delay` give those.
  animation,  ///< Frames with times.
  video,      ///< The same from a lossy codec, so that their very pixels are not worth keeping.
  lossless_video,
};

struct SourceFrame {
  ImageView picture{};                  ///< It must last until the source's next call.
  std::optional<double> duration_ms{};  ///< Without it, the frame lasts as long as a picture does.
  std::optional<Rect> changed{};        ///< Since the frame before, if that is known.
};

/// Frames that the job asks for one by one. They have one size, unless the option `fit` is set.
struct FrameSource {
  SourceKind kind = SourceKind::pictures;
  /// Fills in the next frame, and answers `ready`, `finished` or `failed`.
  std::function<Step(SourceFrame&)> next{};
  /// Makes the frame that is on show at `position` the next one, or any before it, and returns
  /// where that one starts, or nothing on failure. Going to 0 is always right. A position counts
  /// milliseconds, or for `pictures` frames. Only SourceNeeds::seek makes this a must.
  std::function<std::optional<double>(double position)> seek{};
  /// These two are 0 where they are not known. Only those of a video may be rough.
  std::uint64_t frames = 0;
  double duration_ms = 0;
  double fps = 0;  ///< The steady rate of a recording. Above 30, it is divided by default.
  std::optional<std::uint32_t> plays{};
  Reserved reserved{};
};

/// What the options ask of the sources and the sink.
struct SourceNeeds {
  bool seek = false;      ///< Frames are read more than once, or out of order.
  bool restart = false;   ///< The sink must have that, even if no source is a GIF.
  bool any_size = false;  ///< Frames may differ in size.
  /// Where one is not 0, no more pixels than these are used. A source that has many times as many
  /// may give smaller frames of the same shape.
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  Reserved reserved{};
};

/// The options that also matter to a caller who writes the job's pictures in another format.
struct OutputOptions {
  std::optional<double> quality{};
  std::uint64_t max_bytes = 0;
  Effort effort = Effort::normal;
  std::optional<Color> background{};
  std::optional<std::uint32_t> plays{};
  std::uint32_t cell_margin = 0;
  std::uint32_t cell_gap = 0;
  Reserved reserved{};
};

/// A picture that is laid on top after resizing, such as a logo or a line of text.
struct Overlay {
  /// Gives it for a canvas of this size, or nothing on failure. It may be asked for several sizes.
  /// The pixels must last until the next call. Its commonest opaque colors stay exact.
  std::function<std::optional<ImageView>(std::uint32_t width, std::uint32_t height)> draw{};
  /// `center`, a side such as `top`, a corner such as `bottom-right`, or `+X+Y`. Unless it is
  /// placed by `+X+Y`, a picture that is larger than the canvas is shrunk to fit.
  std::string place = "center";
  double start_ms = 0;  ///< In the input's own time.
  double end_ms = 0;    ///< 0 is the end.
  Reserved reserved{};
};

struct OutputFrame {
  ImageView picture;  ///< It lasts for the call. A pixel without alpha is all zeros.
  /// Holds all that differs from the frame before. With the option `raw-frames`, it is the stored
  /// image's place on the canvas.
  Rect changed;
  double duration_ms;
  std::uint64_t number;  ///< From 0: in a GIF whose frames are only picked, or else in the result.
};

/// Returns false when it has had enough, which is no failure.
using PictureSink = std::function<bool(const OutputFrame&)>;

enum class Stage : std::uint8_t {
  surveying,   ///< For colors, borders, idle time or the number of frames.
  estimating,  ///< What fits `max-size`.
  writing,
};

struct JobProgress {
  Stage stage;
  std::uint32_t pass;           ///< From 1. A job that has to write again counts anew in each.
  std::uint64_t frames;         ///< Read in this stage.
  std::uint64_t total_frames;   ///< Expected, or 0.
  std::optional<double> share;  ///< Of the whole job, from 0 to 1, if its length is known.
};

/// Something to tell the user.
struct Note {
  /// One of those that docs/job.md lists, such as "damage". Later versions may add more.
  const char* code;
  const char* text;     ///< In English. It names options as flags, such as `--max-size`.
  std::int64_t source;  ///< The one that it is about, counted from 0, or -1.
};

struct JobReport {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint64_t frame_count = 0;
  std::uint64_t duration_ms = 0;
  std::uint32_t plays = 0;  ///< 0 is forever.
  std::uint64_t size_bytes = 0;
  std::optional<double> quality{};  ///< As asked for, or the mean of what `max-size` chose.
  std::uint64_t input_bytes = 0;    ///< Of the sources that are GIFs.
  bool kept_input = false;          ///< Nothing was gained, so the output is the input's bytes.
  bool damaged = false;             ///< A GIF lacks pixels, and so does the output.
  std::span<const Note> notes{};
  std::uint64_t dropped_bytes = 0;   ///< What the notes with that code tell of, all together.
  std::uint64_t inexact_frames = 0;  ///< Likewise.
  std::array<std::uint64_t, 6> reserved{};
};

/// Sources play one after another. A call that fails leaves the job as it was. All callbacks run on
/// the calling thread, and what they refer to must outlive the job's runs.
class Job {
 public:
  GW_API Job() noexcept;
  GW_API Job(Job&& other) noexcept;
  GW_API Job& operator=(Job&& other) noexcept;
  GW_API ~Job();

  /// Sets an option of job_option() as on the command line: set("max-size", "2M"). A flag takes
  /// "true" or "false". A failure names what is wrong, and the nearest thing that is right.
  GW_API Status set(std::string_view name, std::string_view value = "true") noexcept;
  /// Whether the options go together. Running checks that too.
  GW_API Status check() const noexcept;
  [[nodiscard]] GW_API SourceNeeds needs() const noexcept;
  [[nodiscard]] GW_API OutputOptions output_options() const noexcept;

  GW_API Status add_frames(const FrameSource& frames) noexcept;
  /// GIFs are rewritten without loss where the options allow it, and need Sink::restart.
  GW_API Status add_gif(const Source& gif) noexcept;
  GW_API Status add_overlay(const Overlay& overlay) noexcept;
  /// Lays an animation on top, which plays by its own clock and loops. All its frames are read at
  /// once, and must together keep to `max-pixels`. `place` is as in Overlay.
  GW_API Status add_animated_overlay(const FrameSource& frames, std::string_view place) noexcept;
  /// Return false from it to cancel.
  GW_API Status on_progress(const std::function<bool(const JobProgress&)>& progress) noexcept;

  /// Writes a GIF. After a failure, what was written is none. A job whose sources can seek may run
  /// again, with other options too.
  GW_API Status run(const Sink& sink) noexcept;
  /// Hands over whole pictures instead, with all their colors and all steps of alpha.
  GW_API Status run_to_pictures(const PictureSink& sink) noexcept;
  /// The same without pixels, which for a GIF spares decoding them.
  GW_API Status list_pictures(const PictureSink& sink) noexcept;

  /// Of the last run, until the next. After a failure, its notes may name a cure.
  [[nodiscard]] GW_API const JobReport& report() const noexcept;

 private:
  friend struct JobHost;
  struct State;
  std::unique_ptr<State> state_;
};

/// All texts are static.
struct OptionInfo {
  const char* name;  ///< Such as "max-size". Job::set() also takes "max_size".
  /// "flag", "integer", "number", "bytes", "color", "choice" or "text", or the unit of a time that
  /// names none: "seconds" or "milliseconds".
  const char* type;
  const char* value;          ///< For a usage line: "WxH+X+Y", or the choices as "a|b".
  const char* default_value;  ///< Empty if the help tells what happens without it.
  const char* help;
  const char* topic;  ///< "quality", "time", "shape", "color", "on top", "file" or "general".
  /// "one"; "list" for several with commas between them; "repeated" for a call each.
  const char* count;
  const char* output;  ///< What it applies to: "any", "gif" or "pictures".
};

/// What a place where GIFs go allows. A limit of 0 is none.
struct PresetInfo {
  const char* name;
  const char* title;
  std::uint64_t max_bytes;
  std::uint32_t width;
  std::uint32_t height;
  bool is_square;
  std::uint32_t max_frames;
  std::uint32_t max_duration_ms;
};

/// These two count from 0, and give null past the end.
GW_API const OptionInfo* job_option(std::size_t index) noexcept;
GW_API const PresetInfo* job_preset(std::size_t index) noexcept;

/// Fills `order`, which is as long, with the indices of the names as numbered frames go: 2 before
/// 10, and "shot.png" before "shot (2).png". A dot between digits is a decimal point, unless a name
/// such as "1.10" shows a counter.
GW_API Status natural_order(std::span<const std::string_view> names,
                            std::span<std::size_t> order) noexcept;

}  // namespace gifwright
