# Compiling against the system's gif_lib.h guarantees the layouts of its structs.
giflib_code = static_library('giflib_code',
  'color_maps.cpp', 'drawing.cpp', 'errors.cpp', 'font.cpp', 'pixel_reader.cpp', 'pixel_writer.cpp',
  'reading.cpp', 'saved_images.cpp', 'stream.cpp', 'whole_file.cpp', 'writing.cpp',
  include_directories: '..',
  cpp_args: cpp.get_supported_arguments('-fno-semantic-interposition'),
  dependencies: gifwright_internal,
  override_options: language,
  pic: true)

exports = cpp.get_supported_link_arguments('-Wl,--no-undefined-version')
if exports.length() > 0
  exports += '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'
endif

# Most of its clients are C programs, which would take longer to load the C++ runtime than a GIF.
# It is installed where the dynamic linker does not look, so it displaces giflib only when asked.
libgif = shared_library('gif',
  link_whole: giflib_code,
  link_args: exports + cpp.get_supported_link_arguments('-Wl,-Bsymbolic-functions', '-Wl,--gc-sections',
    get_option('b_sanitize') == 'none' ? '-static-libstdc++' : []),
  link_depends: 'exports.map',
  dependencies: gifwright_internal,
  soversion: '7',
  install: true,
  install_dir: get_option('libdir') / 'gifwright')
