// --max-size for WebP, MP4 and WebM.

#include "formats/budget.hpp"

#include <cmath>

#include "support/shell.hpp"

namespace gifwright::test {
namespace {

using tools::Format;

/// Stands in for an encoder whose bytes double with every so many points of quality.
struct ModelEncoder {
  double points_to_double;
  double header_bytes;
  std::optional<std::uint64_t> exact_bytes{};
  std::vector<double> asked{};

  [[nodiscard]] std::uint64_t bytes_at(double quality) const {
    if (quality == 100 && exact_bytes) return *exact_bytes;
    return static_cast<std::uint64_t>(header_bytes + 1e4 * std::exp2(quality / points_to_double));
  }

  tools::FittedDraft fit(Format format, std::uint64_t max_bytes, double ceiling = 100) {
    asked.clear();
    return tools::fit_to_budget(format, max_bytes, ceiling, [this](double quality) {
      asked.push_back(quality);
      const std::uint64_t bytes = bytes_at(quality);
      const auto if_scaled = [bytes](double factor) { return factor * static_cast<double>(bytes); };
      return tools::Draft{bytes, {}, if_scaled, exact_bytes};
    });
  }
};

}  // namespace

TEST_CASE("four drafts find a size within 15% under the budget, on flat and steep curves") {
  for (const Format format : {Format::webp, Format::mp4, Format::webm}) {
    for (ModelEncoder model : {ModelEncoder{14, 0}, {17, 1e5}, {25, 1e4}, {40, 0}, {60, 2e4}}) {
      for (int quality = 3; quality < 100; quality += 4) {
        const std::uint64_t budget = model.bytes_at(quality);
        const std::uint64_t bytes = model.fit(format, budget).draft.bytes;
        INFO(tools::ending_for(format), " ", model.points_to_double, " ", quality);
        CHECK(model.asked.size() <= 4);
        CHECK(bytes <= budget);
        // The steepest model spans a factor of 135, as H.264 can. WebPs were measured to span 4 to
        // 30, and four drafts cannot make up for a curve so far from the typical one.
        if (format != Format::webp || model.points_to_double > 14)
          CHECK(bytes * 100 >= budget * 85);
      }
    }
  }
}

TEST_CASE("four drafts also do where the size soars once the quality keeps the dither") {
  // These are about the sizes of a dithered pan in H.264, from quality 30 to 75 in steps of 5.
  const std::array<double, 10> sizes{4900, 5500,  6150,  6960,  8217,
                                     9096, 11279, 15396, 23000, 35831};
  const auto encode = [&](double quality) {
    const double place = std::clamp((quality - 30) / 5, 0.0, 8.999);
    const auto i = static_cast<std::size_t>(place);
    const double bytes = std::lerp(sizes[i], sizes[i + 1], place - static_cast<double>(i));
    return tools::Draft{
        static_cast<std::uint64_t>(bytes), {}, [bytes](double factor) { return factor * bytes; }};
  };
  const std::uint64_t bytes = tools::fit_to_budget(Format::mp4, 11279, 100, encode).draft.bytes;
  CHECK(bytes <= 11279);
  CHECK(bytes >= 11279 * 85 / 100);
}

TEST_CASE("a budget keeps to the ceiling, takes an exact file that fits, and ends at quality 1") {
  ModelEncoder model{25, 0, 1'000'000};
  CHECK(model.fit(Format::webp, 1'000'000).draft.bytes == 1'000'000);
  CHECK(model.fit(Format::webp, 999'999).quality == 99);
  CHECK(model.fit(Format::webp, 1'000'000, 60).quality == 60);
  CHECK(model.asked.size() == 1);
  CHECK(model.fit(Format::webp, 100).quality == 1);
}

TEST_CASE("video: --max-size holds for WebP, MP4 and WebM, or nothing is written") {
  const Shell shell;
  shell.ok(
      "ffmpeg -v error -f lavfi -i mandelbrot=s=128x96:r=10 -frames:v 8 -pix_fmt rgb24 in.apng");
  for (const std::string name : {"out.webp", "out.mp4", "out.webm"}) {
    INFO(name);
    const std::string convert = "gifwright convert in.apng -o " + name;
    shell.expect(1, "does not fit in 200 bytes: at quality 1 ", convert + " --max-size 200");
    CHECK(shell.list() == "in.apng");
    shell.ok(convert + " --quality 45");
    const std::size_t budget = shell.get(name).size();
    shell.expect(0, "8 frames, quality ", convert + " --max-size " + std::to_string(budget));
    CHECK(shell.get(name).size() <= budget);
    CHECK(shell.get(name).size() * 100 >= budget * 85);
    CHECK(shell.gif_from("png2gif " + name + " -o - && rm " + name).info.duration_ms == 800);
  }
  shell.expect(2, "a GIF, a WebP or a video", "gifwright convert in.apng --max-size 9k -o a.png");
  shell.expect(2, "takes no pattern", "gifwright convert in.apng --max-size 9k -o %d.webp");
}

}  // namespace gifwright::test
