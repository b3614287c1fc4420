# A newer standard library than emscripten's own. __config_site says why and how.
add_project_arguments('-nostdinc++', '-isystem' + meson.current_source_dir(),
  '-isystem' + meson.get_external_property('libcxx_headers'), language: 'cpp')
