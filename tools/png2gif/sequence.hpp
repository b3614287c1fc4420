#pragma once

#include <gifwright/encoder.hpp>

#include <map>
#include <memory>
#include <optional>

#include "cli/command.hpp"
#include "cli/jobs.hpp"
#include "files/input.hpp"
#include "png/decode.hpp"

namespace gifwright::tools {

struct Reading {
  std::optional<Rect> raw_size;
  bool ignore_profile = false;
};

struct SourceFrame {
  ImageView picture;
  Rect changed;
  std::optional<double> duration_ms;  ///< Only an APNG's frames have one.
};

/// The frames of some files, decoded a few ahead on other threads.
class Sequence {
 public:
  using Take = std::function<void(const SourceFrame&)>;

  /// Opens the first file. Pipes are saved if `options` need several passes.
  Sequence(Operands files, const Reading& reading, const EncoderOptions& options, Console& console);

  /// What the first file asks for, if it is an APNG.
  [[nodiscard]] std::optional<std::uint32_t> plays() const { return plays_; }
  /// A forecast, or 0.
  [[nodiscard]] std::uint64_t frame_count() const { return frame_count_; }
  void play(const Take& take);

 private:
  struct Opened {
    std::shared_ptr<InputFile> input;
    std::optional<PngSplitter> splitter;  // At its first image, unless the file is raw.
  };
  struct Decoded {
    PngPiece piece;
    Picture image;
  };

  Opened open(std::size_t index);
  void warn(const std::string& message) const;
  void play_raw(const InputFile& input, const Take& take) const;
  void play_pngs(Opened& file, OrderedJobs<Decoded>& jobs);
  void check_size(const PngHeader& header, const std::string& name) const;
  void check_limits(std::uint64_t frames, const Rect& size, const std::string& name) const;

  Operands files_;
  Reading reading_;
  Limits limits_;
  unsigned threads_;
  InputFile::Reading passes_;
  Console& console_;
  bool played_ = false;  // Before `first_`, whose opening may warn.
  std::map<std::size_t, std::shared_ptr<InputFile>> streams_;  // They cannot be opened again.
  std::optional<Opened> first_;
  std::string first_name_;
  Rect size_;
  std::optional<std::uint32_t> plays_;
  std::uint64_t frame_count_ = 0;

  ColorChunks color_;  // The frames of a video share their profile, so the last one is kept.
  std::shared_ptr<const ToSrgb> to_srgb_;
};

}  // namespace gifwright::tools
