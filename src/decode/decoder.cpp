#include <gifwright/decoder.hpp>

#include "base/failure.hpp"
#include "base/thread_pool.hpp"
#include "decode/player.hpp"

namespace gifwright {
namespace {

constexpr Frame kNoFrame;
constexpr Info kNoDecoderInfo;

}  // namespace

struct Decoder::State {
  explicit State(const DecoderOptions& options) : pool(options.threads), player(options, pool) {}

  Status status;
  ThreadPool pool;
  Player player;
};

Decoder::Decoder(const DecoderOptions& options) noexcept : state_(make_state<State>(options)) {}
Decoder::Decoder(Decoder&& other) noexcept = default;
Decoder& Decoder::operator=(Decoder&& other) noexcept = default;
Decoder::~Decoder() = default;

void Decoder::reset() noexcept {
  if (state_) state_->status = guarded([&] { state_->player.reset(); });
}

void Decoder::open(Bytes file) noexcept {
  attempt(state_, [&] { state_->player.open(file); });
}

void Decoder::feed(Bytes piece) noexcept {
  attempt(state_, [&] { state_->player.feed(piece); });
}

void Decoder::finish() noexcept {
  attempt(state_, [&] { state_->player.finish(); });
}

Status Decoder::keep_good_frames() noexcept {
  if (!state_) return kOutOfMemory;
  const Status limit = state_->player.store().end_at_limit();
  if (state_->status.code() == limit.code()) state_->status = {};
  return limit;
}

Step Decoder::next() noexcept {
  Step step = Step::failed;
  attempt(state_, [&] { step = state_->player.next(); });
  return step;
}

Rect Decoder::preview() noexcept {
  Rect changed;
  attempt(state_, [&] { changed = state_->player.preview(); });
  return changed;
}

void Decoder::rewind() noexcept {
  attempt(state_, [&] { state_->player.rewind(); });
}

Step Decoder::seek(std::uint32_t number) noexcept {
  Step step = Step::failed;
  attempt(state_, [&] { step = state_->player.seek(number); });
  return step;
}

std::optional<std::uint32_t> Decoder::frame_at(std::uint64_t time_ms) const noexcept {
  return state_ ? state_->player.store().frame_at(time_ms) : std::nullopt;
}

Cue Decoder::play_to(std::uint64_t time_ms) noexcept {
  Cue cue;
  attempt(state_, [&] { cue = state_->player.play_to(time_ms); });
  return cue;
}

const Frame& Decoder::frame() const noexcept { return state_ ? state_->player.frame() : kNoFrame; }

ImageView Decoder::canvas() const noexcept {
  return state_ ? state_->player.canvas().picture().view() : ImageView{};
}

Status Decoder::copy_to(const Surface& target, std::optional<Rect> area) const noexcept {
  if (!state_) return kOutOfMemory;
  const Canvas& canvas = state_->player.canvas();
  return guarded([&] { canvas.copy_to(target, area.value_or(canvas.picture().rect())); });
}

const Indices* Decoder::indices() noexcept {
  const Indices* indices = nullptr;
  attempt(state_, [&] { indices = state_->player.indices(); });
  return indices;
}

const Info& Decoder::info() const noexcept {
  return state_ ? state_->player.store().info() : kNoDecoderInfo;
}

std::span<const Finding> Decoder::findings() const noexcept {
  return state_ ? state_->player.store().findings().all() : std::span<const Finding>{};
}

const Status& Decoder::status() const noexcept { return status_of(state_); }

}  // namespace gifwright
