// The plug-in in real Qt, which finds it as it would in a user's program.

#include <QBuffer>
#include <QColorSpace>
#include <QFile>
#include <QGuiApplication>
#include <QImageReader>
#include <QImageWriter>
#include <QMovie>
#include <QProcess>
#include <QTemporaryDir>

#include "support/test.hpp"

namespace gifwright::test {
namespace {

QString scratch_path(const char* name) {
  static const QTemporaryDir folder;
  return folder.filePath(name);
}

/// Qt keeps its plug-ins loaded, so one application serves all cases, and is never ended.
void start_qt() {
  if (QCoreApplication::instance()) return;
  QDir().mkdir(scratch_path("imageformats"));
  REQUIRE(QFile::link(QT_PLUGIN_FILE, scratch_path("imageformats/libqgifwright.so")));
  qputenv("QT_PLUGIN_PATH", scratch_path("").toLocal8Bit());
  qputenv("XDG_RUNTIME_DIR", scratch_path("").toLocal8Bit());
  qputenv("QT_QPA_PLATFORM", "offscreen");
  static int count = 1;
  static char name[] = "qt_tests";
  static char* arguments[] = {name, nullptr};
  new QGuiApplication(count, arguments);
}

QByteArray to_qt(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)};
}

Pixels image_pixels(const QImage& image) {
  const QImage rgba = image.convertToFormat(QImage::Format_RGBA8888);
  return pixels_of({rgba.constBits(), static_cast<std::uint32_t>(rgba.width()),
                    static_cast<std::uint32_t>(rgba.height()),
                    static_cast<std::size_t>(rgba.bytesPerLine())});
}

struct MemoryFile : QBuffer {
  explicit MemoryFile(Bytes gif) {
    start_qt();
    setData(to_qt(gif));
    open(ReadOnly);
  }
};

/// Like a network reply: it cannot seek or be waited for.
struct Download : QIODevice {
  explicit Download(Bytes gif) : rest(gif) {
    start_qt();
    open(ReadOnly);
  }
  [[nodiscard]] bool isSequential() const override { return true; }
  qint64 writeData(const char* /*data*/, qint64 /*size*/) override { return -1; }
  qint64 readData(char* to, qint64 size) override {
    if (rest.empty()) return -1;
    const std::size_t count = std::min({static_cast<std::size_t>(size), arrived, rest.size()});
    std::copy_n(rest.begin(), count, to);
    rest = rest.subspan(count);
    arrived -= count;
    return static_cast<qint64>(count);
  }

  Bytes rest;
  std::size_t arrived = 0;
};

std::vector<Pixels> read_all(QImageReader& reader) {
  std::vector<Pixels> pictures;
  while (reader.canRead()) {
    if (const QImage image = reader.read(); !image.isNull())
      pictures.push_back(image_pixels(image));
  }
  return pictures;
}

/// The pictures of a movie that is played to its end.
std::vector<Pixels> watch(QMovie& movie, int expected_errors = 0) {
  std::vector<Pixels> pictures;
  int errors = 0;
  const QObject watcher;
  QObject::connect(&movie, &QMovie::frameChanged, &watcher,
                   [&] { pictures.push_back(image_pixels(movie.currentImage())); });
  QObject::connect(&movie, &QMovie::error, &watcher, [&] { ++errors; });
  movie.start();
  while (movie.state() == QMovie::Running && pictures.size() < 100) {
    QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
  }
  movie.stop();
  CHECK(errors == expected_errors);
  return pictures;
}

constexpr Rect kDot{0, 0, 1, 1};

ByteVector three_dots(unsigned repeats) {
  Gif gif = Gif(1, 1).control(20).image(kDot, {0}).control(0).image(kDot, {1});
  return gif.control(30).image(kDot, {2}).loop(repeats).end();
}

}  // namespace

TEST_CASE("Qt reads every frame as a naive compositor draws it, in order and by jumps") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const RandomAnimation animation(seed);
    MemoryFile file(animation.gif);
    QImageReader reader(&file);
    REQUIRE(read_all(reader) == animation.pictures);
    Random random(seed);
    for (int jump = 0; jump < 5; ++jump) {
      const auto number = static_cast<int>(random.below(animation.pictures.size()));
      REQUIRE(reader.jumpToImage(number));
      CHECK(image_pixels(reader.read()) == animation.pictures[number]);
      CHECK(reader.currentImageNumber() == number);
    }
    CHECK(!reader.jumpToImage(reader.imageCount()));
    CHECK(!reader.jumpToImage(-1));
  }
}

TEST_CASE("Qt learns size, count, loops and delays, and questions leave the device in place") {
  for (const auto& [repeats, loops] : {std::pair(0U, -1), {2, 2}}) {
    MemoryFile file(three_dots(repeats));
    QImageReader reader(&file);
    CHECK(reader.format() == "gif");
    CHECK(reader.supportsAnimation());
    CHECK(reader.size() == QSize(1, 1));
    CHECK(reader.imageFormat() == QImage::Format_RGB32);
    CHECK(std::tuple(reader.loopCount(), reader.imageCount(), reader.currentImageNumber()) ==
          std::tuple(loops, 3, -1));
    CHECK(file.pos() == 0);
    for (const int delay_ms : {20, 100, 30}) {
      CHECK(!reader.read().hasAlphaChannel());
      CHECK(reader.nextImageDelay() == delay_ms);
      CHECK(reader.jumpToNextImage() == (delay_ms != 30));
    }
  }
  MemoryFile once(Gif(2, 1).image(kDot, {0}).end());
  QImageReader reader(&once);
  CHECK(reader.loopCount() == 0);
  CHECK(reader.imageFormat() == QImage::Format_ARGB32);
}

TEST_CASE("reading leaves the device right after the GIF, where the next one may start") {
  const ByteVector first = three_dots(0);
  // Some size puts the trailer first in a piece that the plug-in reads.
  for (std::size_t size = 32'590; size < 32'620; ++size) {
    CAPTURE(size);
    Gif padded = Gif(1, 1);
    padded.bytes.insert(padded.bytes.end(), {0x21, 0xFE});
    for (std::size_t left = size; left > 0;) {
      const auto count = static_cast<std::uint8_t>(std::min<std::size_t>(left, 255));
      padded.bytes.insert(padded.bytes.end(), count + 1, count);
      left -= count;
    }
    padded.bytes.push_back(0);
    const std::array gifs{first, padded.image(kDot, {1}).end(), first};
    ByteVector all;
    for (const ByteVector& gif : gifs) all.insert(all.end(), gif.begin(), gif.end());
    MemoryFile file(all);
    for (const ByteVector& gif : gifs) {
      const qint64 start = file.pos();
      QImageReader reader(&file);
      CHECK(read_all(reader) == show(gif).pictures);
      REQUIRE(file.pos() == start + std::ssize(gif));
    }
  }
}

TEST_CASE("a QMovie plays as often as a browser does") {
  MemoryFile file(three_dots(1));
  QMovie movie(&file);
  CHECK(movie.frameCount() == 3);
  CHECK(watch(movie) == std::vector<Pixels>{{kRed}, {kGreen}, {kBlue}, {kRed}, {kGreen}, {kBlue}});
  REQUIRE(movie.jumpToFrame(1));
  CHECK(image_pixels(movie.currentImage()) == Pixels{kGreen});
}

TEST_CASE("a QMovie waits for a slow pipe, and loops though that cannot seek") {
  start_qt();
  QFile file(scratch_path("slow.gif"));
  REQUIRE(file.open(QFile::WriteOnly));
  file.write(to_qt(three_dots(1)));
  file.close();
  QProcess pipe;
  pipe.start(
      "sh", {"-c", R"(for n in $(seq 30); do sleep 0.01; head -c 5; done <"$0")", file.fileName()});
  QMovie movie(&pipe, "gif");
  CHECK(watch(movie) == std::vector<Pixels>{{kRed}, {kGreen}, {kBlue}, {kRed}, {kGreen}, {kBlue}});
  pipe.waitForFinished();
}

TEST_CASE("Qt gets each frame once from a download, also one that is cut short") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    ByteVector gif = RandomAnimation(seed).gif;
    gif.resize(gif.size() - seed % 4 * 2);
    Download download(gif);
    QImageReader reader(&download, "gif");
    std::vector<Pixels> pictures;
    while (!download.rest.empty()) {
      download.arrived += 1 + seed * 5;
      std::ranges::copy(read_all(reader), std::back_inserter(pictures));
    }
    CHECK(pictures == show(gif).pictures);
  }
}

TEST_CASE("a QMovie that outruns a download says so, and plays it all when started again") {
  const ByteVector gif = three_dots(1);
  Download download(gif);
  download.arrived = gif.size() / 2;
  QMovie movie(&download, "gif");
  CHECK(watch(movie, 1) == std::vector<Pixels>{{kRed}});
  download.arrived = gif.size();
  CHECK(watch(movie).size() == 6);
}

TEST_CASE("Qt's allocation limit holds, and can be raised once the size is known") {
  const ByteVector large = Gif(1000, 1000).image(kDot, {0}).end();
  MemoryFile file(large);
  QImageReader::setAllocationLimit(3);
  QImageReader reader(&file);
  CHECK(reader.size() == QSize(1000, 1000));
  CHECK(reader.read().isNull());
  CHECK(!reader.canRead());
  QImageReader::setAllocationLimit(4);
  CHECK(reader.read().pixel(0, 0) == qRgb(255, 0, 0));

  // A frame may be far larger than its canvas.
  MemoryFile later(Gif(1, 1).image(kDot, {1}).codes({0, 0, 2000, 2000}, {4, 0, 5}).end());
  QImageReader of_later(&later);
  CHECK(read_all(of_later) == std::vector<Pixels>{{kGreen}});
  QImageReader::setAllocationLimit(128);
}

TEST_CASE("Qt gets an error for what shows nothing, and other formats are left alone") {
  for (const ByteVector& gif : {Gif(1, 1).end(), Gif(0, 0).codes({}, {4, 5}).end()}) {
    MemoryFile file(gif);
    QImageReader reader(&file);
    CHECK(read_all(reader).empty());
    CHECK(reader.error() == QImageReader::InvalidDataError);
  }
  QImage dot(1, 1, QImage::Format_RGB32);
  dot.fill(Qt::red);
  const QString misnamed = scratch_path("png.gif");
  REQUIRE(dot.save(misnamed, "png"));
  CHECK(QImage(misnamed) == dot);
}

TEST_CASE("Qt saves a GIF: exactly where the colors fit, and smaller at a lower quality") {
  start_qt();
  const QString path = scratch_path("x.gif");
  const auto saved = [&](const QImage& image, int quality = -1) {
    REQUIRE(image.save(path, nullptr, quality));
    QFile file(path);
    REQUIRE(file.open(QFile::ReadOnly));
    const QByteArray gif = file.readAll();
    return ByteVector(gif.begin(), gif.end());
  };
  QImage flag(3, 1, QImage::Format_ARGB32_Premultiplied);
  flag.fill(Qt::transparent);
  flag.setPixelColor(0, 0, Qt::red);
  flag.setPixelColor(1, 0, Qt::blue);
  CHECK(show(saved(flag), {.strict = true}).pictures == std::vector<Pixels>{{kRed, kBlue, 0}});

  QImage linear(1, 1, QImage::Format_RGB32);
  linear.fill(qRgb(55, 55, 55));
  linear.setColorSpace(QColorSpace::SRgbLinear);
  CHECK(show(saved(linear)).pictures == std::vector<Pixels>{{0xFF808080}});

  const Pixels photo = ball_clip(96, 1).frames[0];
  const QImage image(view_of(photo, 96).pixels, 96, 96, QImage::Format_RGBA8888);
  CHECK(rms_error(show(saved(image)).pictures.at(0), photo) < 8);
  CHECK(saved(image, 0).size() < saved(image, 100).size());

  QImage wide(65536, 1, QImage::Format_RGB32);
  wide.fill(Qt::red);
  QBuffer refused;
  CHECK(!QImageWriter(&refused, "gif").write(wide));
  CHECK(refused.size() == 0);
}

}  // namespace gifwright::test
