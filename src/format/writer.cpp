#include <gifwright/writer.hpp>

#include <utility>

#include "base/failure.hpp"
#include "format/emit.hpp"
#include "format/interlace.hpp"
#include "format/syntax.hpp"
#include "lzw/greedy.hpp"
#include "lzw/packer.hpp"

namespace gifwright {

namespace {

unsigned min_code_size_for(Bytes indices) {
  constexpr std::size_t kStep = 4096;
  std::uint8_t bits_used = 0;
  for (std::size_t at = 0; at < indices.size() && bits_used < 0x80; at += kStep) {
    for (const std::uint8_t index : indices.subspan(at, std::min(kStep, indices.size() - at))) {
      bits_used |= index;
    }
  }
  return lzw::min_code_size_for(bits_used + 1U);
}

}  // namespace

struct Writer::State {
  explicit State(Sink destination) : sink(std::move(destination)) {}

  void add(const Screen& screen) {
    require(!begun, "a file has one screen");
    emit_screen(screen, out);
    begun = true;
  }

  void add(const Extension& extension) {
    emit_extension(extension, out);
    control_lingers |= extension.control.has_value();
  }

  void add(const Image& image) { emit_image(with_control(image), out); }

  /// Browsers would apply the control block of a plain text block to the next image.
  Image with_control(Image image) {
    if (std::exchange(control_lingers, false) && !image.control) image.control.emplace();
    return image;
  }

  /// Each table's worth goes out as it is made, so the buffers stay small and in the cache.
  void compress(Image image, Bytes indices) {
    require(indices.size() == image.rect.area(), "an image needs width * height indices");
    if (image.interlaced) {
      reordered.resize(indices.size());
      interlace(indices.data(), reordered.data(), image.rect.width, image.rect.height);
      indices = reordered.span();
    }
    image.min_code_size = static_cast<std::uint8_t>(min_code_size_for(indices));
    emit_image_head(with_control(image), out);
    packed.clear();
    lzw::Packer packer(image.min_code_size);
    while (true) {
      packer.pack(parser.fill_dictionary(indices, image.min_code_size), packed);
      if (indices.empty()) break;
      drain_sub_blocks(packed, out);
      flush();
    }
    packer.finish(packed);
    emit_sub_blocks(packed, out);
    out.push_back(0);
  }

  void flush() {
    require(begun, "a file starts with its screen");
    deliver(sink, out);
    out.clear();
  }

  /// Sends what `emit` adds to the sink.
  template <class Emit>
  static Status send(const std::unique_ptr<State>& state, Emit&& emit) {
    attempt(state, [&] {
      require(!state->finished, "the file is finished");
      emit();
      state->flush();
    });
    return status_of(state);
  }

  Status status;
  Sink sink;
  bool begun = false;
  bool finished = false;
  bool control_lingers = false;
  ByteVector out;
  Buffer<std::uint8_t> reordered;
  ByteVector packed;
  lzw::GreedyParser parser;
};

Writer::Writer(Sink sink) noexcept : state_(make_state<State>(std::move(sink))) {}
Writer::Writer(Writer&& other) noexcept = default;
Writer& Writer::operator=(Writer&& other) noexcept = default;
Writer::~Writer() = default;

Status Writer::write(const Block& block) noexcept {
  return State::send(state_, [&] { std::visit([&](const auto& b) { state_->add(b); }, block); });
}

Status Writer::write(const Image& image, Bytes indices) noexcept {
  return State::send(state_, [&] { state_->compress(image, indices); });
}

Status Writer::write_plays(std::uint32_t plays) noexcept {
  return State::send(state_, [&] { emit_plays(plays, state_->out); });
}

Status Writer::write_comment(std::string_view text) noexcept {
  return State::send(state_, [&] { emit_comment(text, state_->out); });
}

Status Writer::finish() noexcept {
  return State::send(state_, [&] {
    state_->out.push_back(kTrailer);
    state_->finished = true;
  });
}

}  // namespace gifwright
