// A program written for Qt, which bench/adapters.py runs with and without our plug-in. Its output
// is like that of giflib_client.
//
// usage: qt_client FILE...

#include <QCoreApplication>
#include <QImageReader>

#include <iostream>
#include <span>

#include "timing.hpp"

int main(int argc, char** argv) {
  const QCoreApplication application(argc, argv);
  QImageReader::supportedImageFormats();  // Loading the plug-ins is not part of any file's time.
  for (const char* path : std::span(argv + 1, argv + argc)) {
    int frames = 0;
    const double seconds = gifwright::bench::seconds_of([&] {
      QImageReader reader(path);
      for (QImage image; reader.read(&image);) ++frames;
    });
    if (frames > 0) std::cout << "frames " << seconds << ' ' << path << '\n';
  }
}
