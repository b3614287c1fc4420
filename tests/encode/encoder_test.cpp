#include <stdexcept>

#include "base/failure.hpp"
#include "support/test.hpp"

namespace gifwright::test {

TEST_CASE("a caller can follow and cancel, and a sink can fail") {
  const Clip clip = ball_clip(16, 20);
  ByteVector gif;
  std::uint64_t seen = 0;
  const auto until_five = [&](std::uint64_t done, std::uint64_t) { return (seen = done) < 5; };
  CHECK(clip.encode_to(vector_sink(gif), {.progress = until_five}).code() == ErrorCode::canceled);
  CHECK(seen == 5);
  CHECK(clip.encode_to({[](Bytes) { return false; }}, {}).code() == ErrorCode::callback_failed);
}

TEST_CASE("what a callback throws is blamed on it, and nothing else is") {
  const auto thrower = [](auto&&...) -> bool { throw std::runtime_error("theirs"); };
  const Clip clip = ball_clip(16, 2);
  ByteVector gif;
  CHECK(clip.encode_to({thrower}, {}).code() == ErrorCode::callback_failed);
  CHECK(clip.encode_to(vector_sink(gif), {.progress = thrower}).code() ==
        ErrorCode::callback_failed);
  CHECK(encode([](Encoder&) -> Status { throw 1; }, vector_sink(gif)).code() ==
        ErrorCode::callback_failed);

  const Status ours = guarded([] { throw std::logic_error("a broken invariant"); });
  CHECK(ours.code() == ErrorCode::internal_error);
  CHECK(contains(ours.message(), "a broken invariant"));
}

TEST_CASE("an extension is copied to where it was added, unless it is a loop block") {
  const ByteVector xmp{3, 'a', 'b', 'c', 1, 'd'};
  const ByteVector loop{11, 'N', 'E', 'T', 'S', 'C', 'A', 'P', 'E', '2', '.', '0', 3, 1, 5, 0};
  ByteVector gif;
  Encoder encoder(vector_sink(gif), {.plays = 1});
  REQUIRE(encoder.add_frame(view_of(Pixels(4, kRed), 2), 100).ok());
  REQUIRE(encoder.add_extension({0x42, xmp}).ok());
  REQUIRE(encoder.add_extension({0xFF, loop}).ok());
  REQUIRE(encoder.add_frame(view_of(Pixels(4, kBlue), 2), 100).ok());
  REQUIRE(encoder.finish().ok());

  std::string order;
  Reader reader;
  for (reader.open(gif); reader.next() == Step::ready;) {
    order += "SEI"[reader.block().index()];
    if (const auto* found = std::get_if<Extension>(&reader.block())) {
      CHECK(found->label == 0x42);
      CHECK(std::ranges::equal(found->sub_blocks, xmp));
    }
  }
  CHECK(order == "SIEI");
}

TEST_CASE("a control block or a badly framed extension is refused") {
  const ByteVector control{4, 0, 0, 0, 0};
  CHECK(contains(Encoder({}).add_extension({0xF9, control}).message(), "control"));
  const ByteVector cut_short{4, 0};
  CHECK(contains(Encoder({}).add_extension({0x42, cut_short}).message(), "sub-blocks"));
}

}  // namespace gifwright::test
