// gifwright beside giflib and stb_image in one process. It prints one line for each file and job:
// the job, its least time in seconds, and the file. bench/decoding.py makes tables of them.
//
// Every contender starts from the file's bytes in memory, and pays for its own allocations. A round
// goes through all files, so that no branch predictor gets to learn one.
//
// usage: codec_bench FILE...
//        codec_bench --only JOB FILE...     one round of one job, to see its peak memory

#include <stb_image.h>

#include <gifwright/gifwright.hpp>

#include <fstream>
#include <iostream>
#include <map>
#include <random>

#include "giflib_lines.hpp"
#include "support/peers.hpp"
#include "timing.hpp"

namespace gifwright::bench {
namespace {

using ByteVector = std::vector<std::uint8_t>;

constexpr int kRounds = 6;

struct Subject {
  explicit Subject(const std::string& path) : name(path) {
    std::ifstream file(path, std::ios::binary);
    gif.assign(std::istreambuf_iterator<char>(file), {});
  }

  std::string name;
  ByteVector gif;
  test::GiflibFile indexed{nullptr, nullptr};  // What the encoders start from.
  bool stb_agrees = false;
};

std::span<const SavedImage> images_of(const Subject& subject) {
  return {subject.indexed->SavedImages, static_cast<std::size_t>(subject.indexed->ImageCount)};
}

template <class Take>
void for_each_indices(Bytes gif, Take&& take) {
  Reader reader;
  for (reader.open(gif); reader.next() == Step::ready;) {
    if (const Indices* indices =
            std::holds_alternative<Image>(reader.block()) ? reader.decode() : nullptr) {
      take(indices->pixels);
    }
  }
}

void keep_pixels(Bytes pixels) { keep(pixels.data()); }

void decode_to_rgba(const Subject& subject, unsigned threads) {
  Decoder decoder({.threads = threads});
  for (decoder.open(subject.gif); decoder.next() == Step::ready;) keep(decoder.canvas().pixels);
}

ByteVector encode_plainly(const Subject& subject) {
  ByteVector out;
  Writer writer(vector_sink(out));
  static_cast<void>(writer.write(Screen{}));
  for (const SavedImage& image : images_of(subject)) {
    const Rect rect{0, 0, static_cast<std::uint32_t>(image.ImageDesc.Width),
                    static_cast<std::uint32_t>(image.ImageDesc.Height)};
    static_cast<void>(writer.write(Image{.rect = rect}, test::indices_of(image)));
  }
  return writer.finish().ok() ? out : ByteVector{};
}

struct StbFrames {
  explicit StbFrames(Bytes gif)
      : pixels(stbi_load_gif_from_memory(gif.data(), static_cast<int>(gif.size()), nullptr, &width,
                                         &height, &count, nullptr, 4),
               stbi_image_free) {}

  int width = 0;
  int height = 0;
  int count = 0;
  std::unique_ptr<stbi_uc, void (*)(void*)> pixels;
};

/// The limit: each frame's pixels are written once, and nothing is decoded.
void fill_frames(const Subject& subject, std::size_t pixel_bytes) {
  static ByteVector room;
  for (const SavedImage& image : images_of(subject)) {
    const std::size_t size = test::indices_of(image).size() * pixel_bytes;
    room.resize(std::max(room.size(), size));
    std::fill_n(room.data(), size, std::uint8_t{1});
    keep(room.data());
  }
}

using Job = void (*)(const Subject&);

const std::map<std::string, Job> kJobs{
    {"giflib_slurp", [](const Subject& s) { keep(test::slurp(s.gif).get()); }},
    {"giflib_lines", [](const Subject& s) { read_lines_with_giflib(s.gif, keep_pixels); }},
    {"indices", [](const Subject& s) { for_each_indices(s.gif, keep_pixels); }},
    {"indices_limit", [](const Subject& s) { fill_frames(s, 1); }},
    {"rgba", [](const Subject& s) { decode_to_rgba(s, 1); }},
    {"rgba_two_threads", [](const Subject& s) { decode_to_rgba(s, 2); }},
    {"rgba_limit", [](const Subject& s) { fill_frames(s, 4); }},
    {"stb_rgba", [](const Subject& s) { keep(StbFrames(s.gif).pixels.get()); }},
    {"encode", [](const Subject& s) { keep(encode_plainly(s).data()); }},
    {"giflib_encode",
     [](const Subject& s) {
       ByteVector out;
       test::write_with_giflib(*s.indexed, out);
     }},
};

/// `decode` hands each frame's indices to the function that it is given.
template <class Decode>
bool has_giflibs_indices(const Subject& subject, Decode&& decode) {
  std::span images = images_of(subject);
  bool same = true;
  decode([&](Bytes pixels) {
    same = same && !images.empty() && std::ranges::equal(pixels, test::indices_of(images.front()));
    if (same) images = images.subspan(1);
  });
  return same && images.empty();
}

bool indices_agree(const Subject& subject) {
  return has_giflibs_indices(subject, [&](auto take) { for_each_indices(subject.gif, take); }) &&
         has_giflibs_indices(subject,
                             [&](auto take) { for_each_indices(encode_plainly(subject), take); }) &&
         has_giflibs_indices(subject,
                             [&](auto take) { read_lines_with_giflib(subject.gif, take); });
}

/// stb_image composites some files unlike browsers, and counts its bytes in an int.
bool stb_agrees(const Subject& subject) {
  Decoder decoder;
  decoder.open(subject.gif);
  const Info& info = decoder.info();
  const std::size_t size = std::size_t{4} * info.width * info.height;
  bool same = size * info.frame_count < 1U << 30;
  // It reads freed memory for frames that are disposed to "previous".
  while (same && decoder.next() == Step::ready) {
    same = decoder.frame().disposal < Disposal::previous;
  }
  if (!same) return false;
  const StbFrames theirs(subject.gif);
  same = theirs.pixels && static_cast<std::uint32_t>(theirs.count) == info.frame_count &&
         static_cast<std::uint32_t>(theirs.width * theirs.height) == info.width * info.height;
  for (decoder.rewind(); same && decoder.next() == Step::ready;) {
    same = std::memcmp(decoder.canvas().pixels, theirs.pixels.get() + size * decoder.frame().number,
                       size) == 0;
  }
  return same;
}

int compare_all(std::span<const std::string> paths) {
  std::vector<Subject> subjects;
  for (const std::string& path : paths) {
    Subject subject(path);
    subject.indexed = test::slurp(subject.gif);
    if (!subject.indexed) continue;
    if (!indices_agree(subject)) {
      std::cerr << path << ": our indices differ from giflib's\n";
      return 1;
    }
    subject.stb_agrees = stb_agrees(subject);
    subjects.push_back(std::move(subject));
  }
  std::map<std::pair<std::string, std::string>, double> least;
  std::vector<std::pair<std::string, Job>> jobs(kJobs.begin(), kJobs.end());
  std::mt19937 random(std::random_device{}());
  for (int round = 0; round < kRounds; ++round) {
    // A job pays for the heap that the one before leaves, so each round has another order.
    std::ranges::shuffle(jobs, random);
    for (const auto& job : jobs) {
      for (const Subject& subject : subjects) {
        if (job.first == "stb_rgba" && !subject.stb_agrees) continue;
        const double seconds = seconds_of([&] { job.second(subject); });
        double& known = least.try_emplace({job.first, subject.name}, seconds).first->second;
        known = std::min(known, seconds);
      }
    }
  }
  for (const auto& [key, seconds] : least) {
    std::cout << key.first << ' ' << seconds << ' ' << key.second << '\n';
  }
  return 0;
}

}  // namespace
}  // namespace gifwright::bench

int main(int argc, char** argv) {
  using namespace gifwright::bench;
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 2 || arguments[0] != "--only") return compare_all(arguments);
  for (const std::string& path : std::span(arguments).subspan(2)) {
    kJobs.at(arguments[1])(Subject(path));
  }
}
