// A program written for giflib, which bench/adapters.py runs on either libgif.so.7. It prints one
// line for each job and file: the job, its time in seconds, and the file.
//
// usage: giflib_client FILE...

#include <gif_lib.h>

#include <iostream>
#include <memory>
#include <span>
#include <vector>

#include "timing.hpp"

namespace {

struct Close {
  void operator()(GifFileType* file) const { DGifCloseFile(file, nullptr); }
};

using File = std::unique_ptr<GifFileType, Close>;

File slurp(const char* path) {
  File file(DGifOpenFileName(path, nullptr));
  return file && DGifSlurp(file.get()) == GIF_OK ? std::move(file) : nullptr;
}

bool read_by_lines(const char* path) {
  const File owner(DGifOpenFileName(path, nullptr));
  GifFileType* file = owner.get();
  std::vector<GifPixelType> line;
  GifRecordType type = UNDEFINED_RECORD_TYPE;
  bool ok = file != nullptr;
  while (ok && DGifGetRecordType(file, &type) && type != TERMINATE_RECORD_TYPE) {
    if (type == IMAGE_DESC_RECORD_TYPE) {
      ok = DGifGetImageDesc(file);
      line.resize(file->Image.Width);
      for (int y = 0; ok && y < file->Image.Height; ++y) ok = DGifGetLine(file, line.data(), 0);
    } else {
      int label = 0;
      GifByteType* sub_block = nullptr;
      ok = DGifGetExtension(file, &label, &sub_block);
      while (ok && sub_block) ok = DGifGetExtensionNext(file, &sub_block);
    }
  }
  return type == TERMINATE_RECORD_TYPE;
}

bool write_by_lines(const GifFileType& source) {
  GifFileType* file = EGifOpenFileName("/dev/null", false, nullptr);
  bool ok = EGifPutScreenDesc(file, source.SWidth, source.SHeight, 8, 0, source.SColorMap);
  for (const SavedImage& image : std::span(source.SavedImages, source.ImageCount)) {
    const GifImageDesc& place = image.ImageDesc;
    ok = ok && EGifPutImageDesc(file, 0, 0, place.Width, place.Height, false, place.ColorMap);
    for (std::ptrdiff_t y = 0; ok && y < place.Height; ++y) {
      ok = EGifPutLine(file, image.RasterBits + y * place.Width, place.Width);
    }
  }
  return EGifCloseFile(file, nullptr) && ok;
}

/// Prints nothing for work that fails.
template <class Work>
bool measure(const char* job, const char* path, Work work) {
  bool done = false;
  const double seconds = gifwright::bench::seconds_of([&] { done = work(); });
  if (done) std::cout << job << ' ' << seconds << ' ' << path << '\n';
  return done;
}

}  // namespace

int main(int argc, char** argv) {
  const std::span paths(argv + 1, argv + argc);
  // Each pass goes through all files, so that no branch predictor gets to learn one.
  for (const char* path : paths) measure("lines", path, [&] { return read_by_lines(path); });
  for (const char* path : paths) {
    File file;
    if (!measure("slurp", path, [&] { return (file = slurp(path)) != nullptr; })) continue;
    measure("write", path, [&] { return write_by_lines(*file); });
  }
}
