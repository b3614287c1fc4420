#include "png2gif/sequence.hpp"

#include <utility>

#include "files/formats.hpp"
#include "metadata/orientation.hpp"
#include "support/text.hpp"

namespace gifwright::tools {
namespace {

double duration_ms(const FrameControl& control) {
  // "As quickly as possible" is 100 ms in browsers, as it is in a GIF.
  if (control.delay_numerator == 0) return played_delay_ms(0);
  const unsigned denominator = control.delay_denominator == 0 ? 100 : control.delay_denominator;
  return 1000.0 * control.delay_numerator / denominator;
}

}  // namespace

Sequence::Sequence(Operands files, const Reading& reading, const EncoderOptions& options,
                   Console& console)
    : files_(std::move(files)),
      reading_(reading),
      limits_(options.limits),
      threads_(options.threads),
      passes_(options.max_bytes != 0 || options.max_colors != 0 ? InputFile::Reading::often
                                                                : InputFile::Reading::once),
      console_(console),
      first_(open(0)),
      first_name_(first_->input->name()) {
  const InputFile& input = *first_->input;
  if (reading.raw_size) {
    size_ = *reading.raw_size;
    frame_count_ = input.size().value_or(0) / sizeof(Pixel) / size_.area() * files_.size();
    check_limits(files_.size() == 1 ? frame_count_ : 0, size_, first_name_);
    return;
  }
  const PngHeader& header = first_->splitter->header();
  size_ = Orientation::from_exif(header.exif).shown_size(header.width, header.height);
  if (header.frame_count > 0) plays_ = header.plays;
  if (header.frame_count <= limits_.max_frames && (plays_ || !input.is_stream())) {
    frame_count_ = std::max(header.frame_count, 1U) + files_.size() - 1;
  }
  check_limits(files_.size(), size_, first_name_);
}

/// Refuses at once what the Encoder would refuse only when it got there.
void Sequence::check_limits(std::uint64_t frames, const Rect& size, const std::string& name) const {
  const auto refuse = [&](ErrorCode code, const std::string& what, std::uint64_t limit) {
    Relay(name).check({code, what + " over the limit of " + std::to_string(limit)});
  };
  const std::string sized = dimensions(size.width, size.height);
  if (size.area() > limits_.max_pixels) {
    refuse(ErrorCode::too_many_pixels, "the pixels of a frame of " + sized + " are",
           limits_.max_pixels);
  }
  if (frames > limits_.max_frames) {
    refuse(ErrorCode::too_many_frames, count_of(frames, "frame") + " are", limits_.max_frames);
  }
  if (frames > limits_.max_total_pixels / size.area()) {
    refuse(ErrorCode::too_many_total_pixels,
           "the pixels of " + count_of(frames, "frame") + " of " + sized + " are",
           limits_.max_total_pixels);
  }
}

void Sequence::warn(const std::string& message) const {
  if (!played_) console_.warn(message);
}

Sequence::Opened Sequence::open(std::size_t index) {
  const auto saved = streams_.find(index);
  Opened file{
      saved != streams_.end() ? saved->second : std::make_shared<InputFile>(files_[index], passes_),
      {}};
  if (file.input->is_stream()) streams_[index] = file.input;
  if (!reading_.raw_size) {
    expect_png(*file.input);
    file.splitter.emplace(file.input->name(), std::bind_front(&InputFile::read, file.input),
                          limits_, std::bind_front(&Sequence::warn, this));
    file.splitter->begin();
  }
  return file;
}

void Sequence::play(const Take& take) {
  ApngCanvas canvas;
  OrderedJobs<Decoded> jobs(threads_, [&](Decoded decoded) {
    const PngPiece& piece = decoded.piece;
    const Rect changed = canvas.draw(piece, std::move(decoded.image));
    const Orientation orientation = Orientation::from_exif(piece.header->exif);
    const bool upright = orientation.is_upright();
    const Picture turned = upright ? Picture() : orientation.apply(canvas.picture().view());
    take(
        {(upright ? canvas.picture() : turned).view(), upright ? changed : turned.rect(),
         piece.header->frame_count > 0 ? std::optional(duration_ms(piece.control)) : std::nullopt});
  });
  for (std::size_t index = 0; index < files_.size(); ++index) {
    Opened file = first_ ? *std::exchange(first_, std::nullopt) : open(index);
    if (reading_.raw_size) {
      play_raw(*file.input, take);
    } else {
      play_pngs(file, jobs);
    }
  }
  jobs.finish();
  played_ = true;
}

void Sequence::play_raw(const InputFile& input, const Take& take) const {
  Picture picture(size_);
  const std::size_t size = bytes_of(picture).size();
  for (std::uint32_t frame = 0;; ++frame) {
    const std::uint64_t offset = std::uint64_t{frame} * size;
    const std::size_t count = input.read(offset, bytes_of(picture));
    if (count == 0 && frame > 0) return;
    if (count == 0) throw FileError(input.name(), "the file is empty");
    if (count < size) {
      throw FileError(input.name(), "the input is cut short inside a frame" +
                                        place(offset + count, frame) +
                                        "; check that it is RGBA of " +
                                        dimensions(size_.width, size_.height) + ", as --raw says");
    }
    take({picture.view(), size_, std::nullopt});
  }
}

void Sequence::check_size(const PngHeader& header, const std::string& name) const {
  const Rect size = Orientation::from_exif(header.exif).shown_size(header.width, header.height);
  if (size == size_) return;
  throw FileError(name, "this picture is " + dimensions(size.width, size.height) + ", but " +
                            first_name_ + " is " + dimensions(size_.width, size_.height) +
                            "; give all frames one size, or use --each for separate GIFs");
}

void Sequence::play_pngs(Opened& file, OrderedJobs<Decoded>& jobs) {
  PngSplitter& splitter = file.splitter.value();
  const std::string& name = file.input->name();
  do {
    const PngHeader& header = splitter.header();
    check_size(header, name);
    if (!reading_.ignore_profile && header.color != color_) {
      to_srgb_ = png_to_srgb(header.color, name, std::bind_front(&Sequence::warn, this));
      color_ = header.color;
    }
    while (std::optional<PngPiece> next = splitter.next()) {
      const std::uint64_t pixels = next->control.rect.area();
      jobs.add(pixels, [piece = std::move(*next), to_srgb = to_srgb_, name]() mutable {
        Picture image = decode_png(piece, to_srgb.get(), name);
        piece.data = ByteVector();
        return Decoded{piece, std::move(image)};
      });
    }
  } while (splitter.begin());
}

}  // namespace gifwright::tools
