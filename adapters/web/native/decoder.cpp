// The module that reads GIFs. An instance of it plays one file at a time.

#include <gifwright/decoder.hpp>
#include <gifwright/probe.hpp>

#include <array>
#include <memory>
#include <optional>

#include "host.hpp"

namespace gifwright::web {
namespace {

struct Playing {
  Playing(std::size_t size, const DecoderOptions& options)
      : file(new std::uint8_t[size]), decoder(options) {
    decoder.open({file.get(), *input()(0, {file.get(), size})});
  }

  std::unique_ptr<std::uint8_t[]> file;
  Decoder decoder;
  /// A frame may take less time to decode than its fields would to cross by name.
  std::array<std::uintptr_t, 8> fields{};
};

std::optional<Playing> playing;

}  // namespace

GW_EXPORT("probe") void probe_file() {
  serve([] {
    Info info;
    const Status status = probe(input(), info, take_limits(), [](const Extension& extension) {
      if (extension.kind == ExtensionKind::comment) report_text("comment", extension.payload);
    });
    report("width", info.width);
    report("height", info.height);
    report("frameCount", info.frame_count);
    report("plays", info.plays);
    report("durationMs", info.duration_ms);
    return status;
  });
}

GW_EXPORT("open") void open_file(std::size_t size) {
  serve([&] {
    DecoderOptions options{.limits = take_limits()};
    take("strict", options.strict);
    return playing.emplace(size, options).decoder.status();
  });
}

/// Draws the next frame, and returns its fields. Null after the last one, and on failure.
GW_EXPORT("next") const std::uintptr_t* next_frame() {
  Decoder& decoder = playing->decoder;
  const Step step = decoder.next();
  if (step == Step::failed) report_failure(decoder.status());
  if (step != Step::ready) return nullptr;
  const Frame& frame = decoder.frame();
  playing->fields = {reinterpret_cast<std::uintptr_t>(decoder.canvas().pixels),
                     frame.delay_ms,
                     frame.stored_delay_ms,
                     frame.damaged,
                     frame.changed.left,
                     frame.changed.top,
                     frame.changed.width,
                     frame.changed.height};
  return playing->fields.data();
}

GW_EXPORT("close") void close_file() { playing.reset(); }

}  // namespace gifwright::web
