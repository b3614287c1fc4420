// Telling formats apart by their first bytes.
#pragma once

#include <gifwright/blocks.hpp>
#include <gifwright/limits.hpp>

#include <string_view>

#include "os/input.hpp"

namespace gifwright::tools {

inline constexpr std::string_view kPngSignature = "\x89PNG\r\n\x1A\n";

inline constexpr const char* kPlaylistAdvice =
    "a playlist, which names other files or addresses; name the videos themselves";

bool is_png(Bytes head);
bool is_jpeg(Bytes head);
bool is_webp(Bytes head);
/// PBM, PGM, PPM or PAM.
bool is_netpbm(Bytes head);
/// Whether it starts as one of the usual containers does.
bool is_video(Bytes head);
/// Whether it is worth asking ffmpeg, which knows many more.
bool may_be_video(const InputFile& input);

/// Throws for an empty file or one of another format, and says what it really is.
void expect_gif(const InputFile& input);
/// For a file that is in none of png2gif's formats.
[[noreturn]] void refuse_as_frames(const InputFile& input);

/// Checks a GIF's signature and limits, before any time is spent on its pixels.
/// `profile`, if given, receives the first ICC profile in the file.
Info probe_gif(const InputFile& input, const Limits& limits,
               std::vector<std::uint8_t>* profile = nullptr);

/// Runs a Reader or Decoder over a whole file, and calls `on_ready` after each `ready` step until
/// that returns false.
template <class Consumer, class OnReady>
void pump(const InputFile& input, Consumer& consumer, OnReady&& on_ready) {
  struct Stop {};
  const auto drain = [&] {
    while (consumer.next() == Step::ready) {
      if (!on_ready()) throw Stop{};
    }
    Relay(input.name()).check(consumer.status());
  };
  try {
    input.for_each_piece([&](Bytes piece) {
      consumer.feed(piece);
      drain();
    });
    consumer.finish();
    drain();
  } catch (const Stop&) {
    // The rest of the file is not wanted.
  }
}

}  // namespace gifwright::tools
