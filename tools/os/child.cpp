#include "os/child.hpp"

#include <array>
#include <utility>

#include "os/process.hpp"
#include "os/text.hpp"

namespace gifwright::tools {

Child::Child(const Arguments& arguments, Options options)
    : process_(std::make_unique<Process>(arguments, options)), log_(std::move(options.log)) {}

Child::~Child() = default;

void Child::read_more(Stream stream) {
  std::array<std::uint8_t, 4096> piece{};
  unread(stream) += as_text({piece.data(), process_->read(stream, piece)});
}

std::optional<std::string> Child::take_line(Stream stream) {
  constexpr std::size_t kMaxLine = std::size_t{16} << 10;  // A longer one is taken in parts.
  std::string& text = unread(stream);
  const std::size_t length = text.find('\n');
  const bool is_whole =
      length != std::string::npos || text.size() > kMaxLine || !process_->is_open(stream);
  if (text.empty() || !is_whole) return std::nullopt;
  std::string line = text.substr(0, length);
  text.erase(0, line.size() + 1);
  if (line.ends_with('\r')) line.pop_back();
  return line;
}

/// The log is read here, so that a full one cannot stall the child and none of it comes late.
Stream Child::await(Bytes& unwritten) {
  const Stream ready = process_->await(unwritten);
  if (ready != Stream::error) return ready;
  read_more(ready);
  while (const std::optional line = take_line(ready)) log_(*line);
  return ready;
}

Stream Child::await() {
  Bytes nothing;
  return await(nothing);
}

bool Child::write(Bytes bytes) {
  while (!bytes.empty() && process_->is_open(Stream::input)) {
    if (await(bytes) == Stream::output) read_more(Stream::output);
  }
  return bytes.empty();
}

void Child::close_input() { process_->close(Stream::input); }

void Child::await_output(const std::function<bool()>& is_enough) {
  while (output_.empty() && process_->is_open(Stream::output) && !is_enough() &&
         await() == Stream::error) {
  }
}

std::size_t Child::read(std::span<std::uint8_t> buffer) {
  std::size_t done = memory_source(as_bytes(output_))(0, buffer).value_or(0);
  output_.erase(0, done);
  while (done < buffer.size() && process_->is_open(Stream::output)) {
    if (await() == Stream::output) done += process_->read(Stream::output, buffer.subspan(done));
  }
  return done;
}

std::optional<std::string> Child::read_line() {
  for (;;) {
    std::optional line = take_line(Stream::output);
    if (line || !process_->is_open(Stream::output)) return line;
    if (await() == Stream::output) read_more(Stream::output);
  }
}

std::optional<std::string> Child::wait() {
  close_input();
  process_->close(Stream::output);  // Or it could wait for us in turn.
  while (process_->is_open(Stream::error)) await();
  return process_->wait();
}

}  // namespace gifwright::tools
