# The animation interface has only GTimeVal for time, which GLib has deprecated.
pixbuf_backend = declare_dependency(dependencies: gdk_pixbuf.as_system(), compile_args: [
  '-DGDK_PIXBUF_ENABLE_BACKEND', '-DGLIB_DISABLE_DEPRECATION_WARNINGS',
  '-DGDK_PIXBUF_DISABLE_DEPRECATION_WARNINGS'])

# It is installed outside of gdk-pixbuf's own folder, so it displaces no loader unasked.
pixbuf_loader = shared_module('pixbufloader-gifwright', 'animation.cpp', 'loader.cpp',
  include_directories: '..',
  dependencies: [gifwright_static, pixbuf_backend],
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  gnu_symbol_visibility: 'inlineshidden',
  override_options: language,
  install: true,
  install_dir: get_option('libdir') / 'gifwright')
