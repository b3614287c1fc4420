// What Qt finds in the shared object.

#include <QImageIOPlugin>

#include "qt/handler.hpp"

namespace gifwright::qt {

class Plugin final : public QImageIOPlugin {
  Q_OBJECT
  Q_PLUGIN_METADATA(IID QImageIOHandlerFactoryInterface_iid FILE "plugin.json")

 public:
  /// Qt asks every plug-in about a file of unknown format, so this must not wait for the device.
  Capabilities capabilities(QIODevice* device, const QByteArray& format) const override {
    if (format == "gif") return CanRead | CanWrite;
    if (!format.isEmpty() || !device || !device->isReadable()) return {};
    return Reading::is_at_gif(*device) ? CanRead : Capabilities{};
  }

  QImageIOHandler* create(QIODevice* device, const QByteArray& format) const override {
    auto handler = std::make_unique<Handler>();
    handler->setDevice(device);
    handler->setFormat(format);
    return handler.release();
  }
};

}  // namespace gifwright::qt

#include "plugin.moc"
