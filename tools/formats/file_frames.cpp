#include "formats/file_frames.hpp"

#include <cmath>

#include "job/host.hpp"

namespace gifwright::tools {
namespace {

/// Each frame that is decoded ahead takes its memory, and so many keep the encoder fed.
constexpr unsigned kMostFramesAhead = 6;

}  // namespace

bool FileFrames::takes(const Outline& outline) const {
  return outline.kind == SourceKind::pictures && outline_.kind == SourceKind::pictures;
}

void FileFrames::add(const std::string& path, std::shared_ptr<FormatReader> reader,
                     const Outline& outline) {
  const std::uint64_t frames = outline_.frames + outline.frames;
  if (entries_.empty()) outline_ = outline;
  can_seek_ &= outline.frames > 0;
  outline_.frames = can_seek_ ? frames : 0;
  entries_.push_back({path, std::move(reader), outline.frames});
}

void FileFrames::add_to(Job& job, Relay& relay) {
  FrameSource source{.kind = outline_.kind,
                     .next = relay.wrap([this](SourceFrame& frame) { return next(frame); }),
                     .frames = outline_.frames,
                     .duration_ms = outline_.duration_ms,
                     .fps = outline_.fps,
                     .plays = outline_.plays};
  if (can_seek_)
    source.seek = relay.wrap([this](double position) { return std::optional(seek(position)); });
  relay.check(JobHost::add_frames(job, source, relay.wrap([this] { return make_picture(); })));
}

void FileFrames::close() {
  queue_.clear();
  failure_ = nullptr;
  if (reader_) std::exchange(reader_, nullptr)->close();
}

std::optional<CodedFrame> FileFrames::read() {
  for (; entry_ < entries_.size(); ++entry_) {
    if (!reader_) {
      const Entry& entry = entries_[entry_];
      reader_ = entry.reader;
      if (!reader_)
        reader_ = open_source(std::make_shared<InputFile>(entry.path, InputFile::Reading::once),
                              reading_);
      reader_->seek(0);
    }
    if (std::optional frame = reader_->next()) return frame;
    std::exchange(reader_, nullptr)->close();
  }
  return std::nullopt;
}

/// A failure waits for its turn, since the job may not want as many frames.
void FileFrames::read_ahead() {
  const std::size_t depth =
      reading_.pool.threads() > 1 ? std::min(reading_.pool.threads() + 2, kMostFramesAhead) : 1;
  try {
    while (!failure_ && queue_.size() < depth && (queue_.empty() || queue_.back().decoding)) {
      std::optional frame = read();
      if (!frame) return;
      std::unique_ptr<Decoding> decoding;
      if (frame->decode) {
        decoding = std::make_unique<Decoding>(reading_.pool, std::move(frame->decode));
        decoding->task.start();
      }
      queue_.push_back({std::move(*frame), std::move(decoding), entry_, reader_});
    }
  } catch (const FileError&) {
    failure_ = std::current_exception();
  }
}

Step FileFrames::next(SourceFrame& frame) {
  read_ahead();
  if (queue_.empty()) {
    if (failure_) std::rethrow_exception(failure_);
    shown_.reset();
    decoded_ = {};
    return Step::finished;
  }
  const std::size_t entry_before = shown_ ? shown_->entry : SIZE_MAX;
  shown_ = std::move(queue_.front());
  queue_.pop_front();
  if (const std::unique_ptr decoding = std::move(shown_->decoding)) {
    decoding->task.wait();
    decoded_ = std::move(decoding->picture);
  }
  const bool is_new_input = entry_before != shown_->entry;
  frame = shown_->frame.can_be_skipped && !is_new_input ? SourceFrame{} : make_picture();
  frame.duration_ms = shown_->frame.duration_ms;
  position_ += outline_.kind == SourceKind::pictures ? 1 : frame.duration_ms.value_or(HUGE_VAL);
  return Step::ready;
}

SourceFrame FileFrames::make_picture() {
  SourceFrame frame = shown_.value().frame.compose(decoded_);
  adjust_(frame, input_name(entries_[shown_->entry].path));
  return frame;
}

double FileFrames::seek(double position) {
  if (outline_.kind >= SourceKind::video) {
    queue_.clear();
    entry_ = 0;
    reader_ = entries_[0].reader;
    return reader_->seek(position);
  }
  if (position < position_) {
    close();
    entry_ = 0;
    position_ = 0;
  }
  // An animation's frames build on one another, so it can only be played on.
  if (outline_.kind == SourceKind::pictures)
    skip_pictures(static_cast<std::uint64_t>(position - position_));
  return position_;
}

void FileFrames::skip_pictures(std::uint64_t count) {
  while (count > 0) {
    std::uint64_t skipped = 1;
    if (!queue_.empty()) {
      queue_.pop_front();
    } else if (failure_) {
      std::rethrow_exception(failure_);
    } else if (!reader_ && entry_ < entries_.size() && entries_[entry_].frames <= count) {
      skipped = entries_[entry_++].frames;
    } else if (!read()) {
      return;
    } else if (entries_[entry_].frames == 1) {
      close();
      ++entry_;
    }
    count -= skipped;
    position_ += static_cast<double>(skipped);
  }
}

}  // namespace gifwright::tools
