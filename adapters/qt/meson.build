# Qt looks for image plug-ins in a folder of this name, below each folder of QT_PLUGIN_PATH. Ours
# is not on that path, so it displaces Qt's own only when asked.
qt_plugin = shared_module('qgifwright', 'handler.cpp', 'plugin.cpp', 'reading.cpp',
  import('qt6').compile_moc(sources: 'plugin.cpp', dependencies: qt),
  include_directories: '..',
  dependencies: [gifwright_static, qt.as_system()],
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  gnu_symbol_visibility: 'inlineshidden',
  override_options: language,
  install: true,
  install_dir: get_option('libdir') / 'gifwright/qt6/imageformats')
