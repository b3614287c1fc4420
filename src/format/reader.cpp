#include <gifwright/reader.hpp>

#include "base/failure.hpp"
#include "format/index_decoder.hpp"
#include "format/scanner.hpp"

namespace gifwright {
namespace {

constexpr Block kNoBlock;
constexpr Info kNoInfo;

}  // namespace

struct Reader::State {
  explicit State(const ReaderOptions& options) : scanner(options.limits, options.strict, true) {}

  Step next() {
    at_image = false;
    for (;;) {
      switch (scanner.next(input)) {
        case Scanner::Event::need_more: return Step::need_more;
        case Scanner::Event::end: return Step::finished;
        case Scanner::Event::screen: block = scanner.parser().screen(); return Step::ready;
        case Scanner::Event::extension: block = scanner.extension(); return Step::ready;
        case Scanner::Event::image_start: break;
        case Scanner::Event::image_end:
          block = scanner.image();
          at_image = true;
          decoder.reset();
          return Step::ready;
      }
    }
  }

  const Indices& decode() {
    require(at_image, "decode() needs the block at hand to be an image");
    const Image& image = std::get<Image>(block);
    const Parser& parser = scanner.parser();
    decoder.run(parser, parser.screen().global_table,
                image.control.value_or(Control{}).transparent_index);
    decoder.report(parser, scanner.info().frame_count - 1, scanner.findings());
    return decoder.arrange(image);
  }

  Status status;
  Input input;
  Scanner scanner;
  Block block;
  bool at_image = false;
  IndexDecoder decoder;
};

Reader::Reader(const ReaderOptions& options) noexcept : state_(make_state<State>(options)) {}
Reader::Reader(Reader&& other) noexcept = default;
Reader& Reader::operator=(Reader&& other) noexcept = default;
Reader::~Reader() = default;

void Reader::open(Bytes file) noexcept {
  attempt(state_, [&] { state_->input.open(file); });
}

void Reader::feed(Bytes piece) noexcept {
  attempt(state_, [&] { state_->input.feed(piece, state_->scanner.offset()); });
}

void Reader::finish() noexcept {
  if (state_) state_->input.close();
}

Step Reader::next() noexcept {
  Step step = Step::failed;
  attempt(state_, [&] { step = state_->next(); });
  return step;
}

const Block& Reader::block() const noexcept { return state_ ? state_->block : kNoBlock; }

const Indices* Reader::decode() noexcept {
  const Indices* indices = nullptr;
  attempt(state_, [&] { indices = &state_->decode(); });
  return indices;
}

const Info& Reader::info() const noexcept { return state_ ? state_->scanner.info() : kNoInfo; }

std::span<const Finding> Reader::findings() const noexcept {
  return state_ ? state_->scanner.findings().all() : std::span<const Finding>{};
}

const Status& Reader::status() const noexcept { return status_of(state_); }

}  // namespace gifwright
