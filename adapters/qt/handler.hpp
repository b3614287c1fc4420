#pragma once

#include <QImageIOHandler>
#include <QVariant>

#include <optional>

#include "qt/reading.hpp"

namespace gifwright::qt {

/// What stands behind one QImageReader, QMovie or QImageWriter.
class Handler final : public QImageIOHandler {
 public:
  [[nodiscard]] bool canRead() const override;
  bool read(QImage* image) override;
  bool write(const QImage& image) override;

  [[nodiscard]] bool supportsOption(ImageOption option) const override;
  [[nodiscard]] QVariant option(ImageOption option) const override;
  void setOption(ImageOption option, const QVariant& value) override;

  bool jumpToImage(int number) override;
  bool jumpToNextImage() override;
  [[nodiscard]] int currentImageNumber() const override { return current_; }
  [[nodiscard]] int nextImageDelay() const override;
  [[nodiscard]] int imageCount() const override;
  [[nodiscard]] int loopCount() const override;

 private:
  /// Null until the device has shown a GIF's signature. Qt's questions are const, but need bytes.
  Reading* reading() const;

  mutable std::optional<Reading> reading_;
  bool has_tried_ = false;    // To read a frame.
  bool has_no_room_ = false;  // For the last frame tried: Qt refuses its size, or memory is short.
  int current_ = -1;          // The frame last read or jumped to.
  int next_ = 0;
  int quality_ = -1;  // Qt's number for the default.
};

}  // namespace gifwright::qt
