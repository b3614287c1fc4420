#include "cli/sources.hpp"

#include <gifwright/probe.hpp>

#include "formats/canvas.hpp"
#include "formats/gif/table_colors.hpp"
#include "formats/identify.hpp"
#include "formats/palette.hpp"
#include "os/text.hpp"

namespace gifwright::tools {
namespace {

std::string size_text(const Rect& size) { return dimensions(size.width, size.height); }

}  // namespace

/// There may be more inputs than a process can hold open, so one of several is open only until it
/// has been read to its end. Only a pipe has to stay so.
class Sources::GifFile {
 public:
  GifFile(std::string path, SharedInput input, bool stays_open)
      : path_(std::move(path)),
        stays_open_(stays_open || input->is_stream()),
        file_(stays_open_ ? std::move(input) : nullptr) {}

  [[nodiscard]] std::string name() const { return input_name(path_); }

  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> buffer) {
    if (!file_) file_ = std::make_shared<InputFile>(path_, InputFile::Reading::often);
    const std::size_t count = file_->read(offset, buffer);
    if (count < buffer.size() && !stays_open_) file_.reset();
    return count;
  }

  void close() {
    if (file_ && !file_->is_stream()) file_.reset();
  }

 private:
  std::string path_;
  bool stays_open_;
  SharedInput file_;
};

Sources::Sources(const Operands& paths, Reads reads, const SourceNeeds& needs,
                 const Reading& reading, Job& job, Relay& relay)
    : needs_(needs), reading_(reading) {
  // A reader that gave smaller frames would no longer match the others.
  if (paths.size() == 1) reading_.final_size = {0, 0, needs.width, needs.height};
  for (const std::string& path : paths) {
    const bool is_read_again = needs.seek || reads == Reads::gifs;
    const auto input = std::make_shared<InputFile>(
        path, is_read_again ? InputFile::Reading::often : InputFile::Reading::once);
    if (reads == Reads::gifs || (paths.size() == 1 && !reading.raw_size && is_gif(input->head()))) {
      if (!input->size()) input->make_whole_file();
      ByteVector profile;
      const Info info = probe_gif(*input, reading.limits, &profile);
      if (reads != Reads::frames || info.frame_count > 1) {
        gifs_.push_back(std::make_unique<GifFile>(path, input, paths.size() == 1));
        add_profile(std::move(profile));
        add_size({0, 0, info.width, info.height}, input->name());
        continue;
      }
    }
    add_frames(path, input);
  }
  if (!needs.any_size) choose_canvas();
  if (!all_.indexed_colors.empty())
    relay.check(job.set("color-order", color_list(all_.indexed_colors)));

  for (const std::unique_ptr<GifFile>& gif : gifs_) {
    relay.check(
        job.add_gif(relay.wrap([&gif](std::uint64_t offset, std::span<std::uint8_t> buffer) {
          return std::optional(gif->read(offset, buffer));
        })));
  }
  for (FileFrames& group : groups_) group.add_to(job, relay);
}

Sources::~Sources() = default;

std::string Sources::gif_name(std::size_t index) const { return gifs_.at(index)->name(); }

std::optional<ColorSet> Sources::gif_colors() const {
  if (gifs_.size() != 1) return std::nullopt;
  return table_colors(std::bind_front(&GifFile::read, gifs_[0].get()), reading_.limits);
}

void Sources::close() {
  for (const std::unique_ptr<GifFile>& gif : gifs_) gif->close();
  for (FileFrames& group : groups_) group.close();
}

void Sources::add_size(const Rect& size, const std::string& name) {
  all_.add_size(size);
  size_names_.resize(all_.sizes.size(), name);
}

/// Of the GIF that was added last. A file has one profile for all of its frames.
void Sources::add_profile(ByteVector profile) {
  if (gifs_.size() == 1) {
    gif_profile_ = std::move(profile);
    return;
  }
  const std::string name = gifs_.back()->name();
  const std::string first = gifs_.front()->name();
  if (profile != gif_profile_ &&
      (reading_.profiles.for_icc(profile, ColorModel::rgb, name) ||
       reading_.profiles.for_icc(gif_profile_, ColorModel::rgb, first))) {
    reading_.notices.warn(name + ": its color profile differs from that of " + first +
                          ", so the colors of one of them may look different when they are joined");
  }
}

void Sources::add_frames(const std::string& path, const SharedInput& input) {
  const std::shared_ptr reader = open_source(input, reading_);
  const Outline outline = reader->outline();
  const bool is_video = outline.kind >= SourceKind::video;
  has_video_ |= is_video;
  if (groups_.empty()) all_.indexed_colors = outline.indexed_colors;
  if (all_.indexed_colors != outline.indexed_colors) all_.indexed_colors.clear();
  has_unread_pipe_ |= outline.frames == 0;
  for (const Rect& size : outline.sizes) add_size(size, input->name());
  if (groups_.empty() || !groups_.back().takes(outline))
    groups_.emplace_back(reading_, std::bind_front(&Sources::center, this));
  // A pipe cannot be opened again, and a video takes long to.
  groups_.back().add(path, input->is_stream() || is_video ? reader : nullptr, outline);

  // What the job would refuse only when it got there is refused at once.
  const Limits& limits = reading_.limits;
  if (outline.kind == SourceKind::pictures && (all_.frames += outline.frames) > limits.max_frames) {
    Relay(input->name())
        .check({ErrorCode::too_many_frames,
                "there are more frames than the limit of " + std::to_string(limits.max_frames)});
  }
  if ((all_.pixels += outline.pixels) > limits.max_total_pixels) {
    Relay(input->name())
        .check(
            {ErrorCode::too_many_total_pixels, "the pixels of all frames are over the limit of " +
                                                   std::to_string(limits.max_total_pixels)});
  }
}

void Sources::choose_canvas() {
  const std::vector<Rect>& sizes = all_.sizes;
  for (const Rect& size : sizes) canvas_ = unite(canvas_, size);
  if (sizes.size() == 1) return;
  if (!gifs_.empty()) refuse_size(sizes[1], size_names_[1]);
  if (!are_near_one_size(sizes)) {
    const auto far =
        std::ranges::find_if(sizes, [&](Rect size) { return !is_near(size, sizes[0]); });
    refuse_size(*far, size_names_[far - sizes.begin()]);
  }
  check_frame_size(canvas_, reading_.limits, size_names_[1]);
}

void Sources::center(SourceFrame& frame, const std::string& name) {
  const Rect size = rect_of(frame.picture);
  if (size == canvas_ || needs_.any_size) return;
  // Only a pipe can still surprise, or a file that has changed.
  if (unite(size, canvas_) != canvas_ ||
      (has_unread_pipe_ && !are_near_one_size(std::array{size, canvas_}))) {
    refuse_size(size, name);
  }
  reading_.notices.warn("the frames differ a little in size, and are centered on a canvas of " +
                        size_text(canvas_) + " with their edges continued");
  centered_.reshape(canvas_);
  center_on(centered_, frame.picture);
  frame.picture = centered_.view();
  frame.changed.reset();
}

void Sources::refuse_size(const Rect& size, const std::string& name) const {
  const Rect& first = all_.sizes[0];
  const bool is_one_input = name == size_names_[0];
  std::string advice = with_options("use {fit pad}, cover or stretch to give all one size");
  if (gifs_.empty() && is_near(size, first)) {
    advice += ", or save the frames to a file, since a pipe's canvas cannot grow";
  } else if (gifs_.empty() && !is_one_input && option_spelling() == Spelling::flags) {
    advice += ", or --each -o FOLDER/ for separate GIFs";
  }
  throw FileError(name, "this picture is " + size_text(size) + ", but " +
                            (is_one_input ? "the first" : size_names_[0]) + " is " +
                            size_text(first) + "; " + advice);
}

}  // namespace gifwright::tools
