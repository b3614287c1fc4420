# Optimizing the tests' own code further would take longer than it saves.
test_options = language + ['optimization=1']
test_settings = {'override_options': test_options, 'cpp_args': '-DDOCTEST_CONFIG_SUPER_FAST_ASSERTS'}
doctest = dependency('doctest', native: true, include_type: 'system').partial_dependency(includes: true)

test_support = declare_dependency(
  link_with: static_library('test_support', 'support/clips.cpp', 'support/gifs.cpp',
    dependencies: gifwright_internal, kwargs: test_settings),
  include_directories: '.',
  dependencies: gifwright_internal)
test_main = declare_dependency(dependencies: [test_support, doctest],
  link_with: static_library('test_main', 'support/main.cpp', dependencies: doctest,
    override_options: language + ['optimization=0']))

# These two need nothing but the library, so they can be cross-compiled.
test('library', executable('library_tests',
    'base/thread_pool_test.cpp', 'lzw/codec_test.cpp', 'format/blocks_test.cpp',
    'format/oddity_test.cpp', 'color/color_test.cpp', 'color/visible_error_test.cpp',
    'decode/decoder_test.cpp',
    'decode/viewing_test.cpp',
    'frame/kernels_test.cpp', 'exact/exact_test.cpp', 'lossy/kernels_test.cpp',
    'lossy/hue_test.cpp', 'lossy/looks_test.cpp',
    'lossy/lossy_test.cpp', 'encode/encoder_test.cpp', 'clip/timeline_test.cpp',
    'encode/readers_test.cpp',
    'encode/size_test.cpp', 'transform/intake_test.cpp', 'rate/preview_test.cpp',
    'rate/size_budget_test.cpp', 'rewrite/edit_test.cpp',
    'rewrite/optimize_test.cpp', 'transform/resize_test.cpp', 'job/job_test.cpp',
    'job/time_test.cpp', 'job/clock_test.cpp', 'job/plan_test.cpp',
    'job/pictures_test.cpp', 'job/threads_test.cpp', 'lossy/band_cutter_test.cpp',
    'capi/capi_test.cpp',
    'surface/layout_test.cpp',
    dependencies: test_main, kwargs: test_settings),
  timeout: 600)
# ThreadSanitizer has an operator new of its own, and on Windows so has each DLL of the runtime.
if get_option('b_sanitize') != 'thread' and not on_windows
  test('memory', executable('memory_tests', 'memory/allocation_test.cpp', 'memory/heap.cpp',
      dependencies: test_main, kwargs: test_settings),
    timeout: 600)
endif

# It loads both libraries by itself, and so must not be linked to either.
if with_giflib
  test('giflib', executable('giflib_tests', 'adapters/giflib/reading_test.cpp',
      'adapters/giflib/structures_test.cpp', 'adapters/giflib/writing_test.cpp',
      cpp_args: [test_settings['cpp_args'], '-DOUR_LIBGIF="@0@"'.format(libgif.full_path())],
      dependencies: [test_main, dependency('dl')], link_depends: libgif, override_options: test_options),
    timeout: 600)
endif

if qt.found()
  test('qt', executable('qt_tests', 'adapters/qt_test.cpp',
      cpp_args: [test_settings['cpp_args'], '-DQT_PLUGIN_FILE="@0@"'.format(qt_plugin.full_path())],
      dependencies: [test_main, qt.as_system()], link_depends: qt_plugin,
      override_options: test_options),
    timeout: 600)
endif

if on_windows
  executable('ffmpeg_stand_in', 'windows/ffmpeg_stand_in.cpp', link_args: '-municode',
    override_options: test_options)
endif

# These run the programs through bash. tests/system/windows has them run those for Windows.
if not with_tools or on_windows
  subdir_done()
endif
sources = ['support/shell.cpp', 'tools/convert_test.cpp', 'tools/folders_test.cpp',
           'tools/gif2png_test.cpp', 'tools/gifwright_test.cpp', 'tools/inputs_test.cpp',
           'tools/lzw_test.cpp', 'tools/output_test.cpp', 'tools/peers_test.cpp',
           'tools/png2gif_test.cpp', 'tools/photos_test.cpp', 'tools/profiles_test.cpp',
           'tools/sources_test.cpp',
           'tools/budget_test.cpp', 'tools/check_test.cpp', 'tools/sheet_test.cpp',
           'tools/webp_test.cpp',
           'tools/text_files_test.cpp',
           'tools/text_test.cpp', 'tools/video/children_test.cpp', 'tools/video/damage_test.cpp',
           'tools/video/output_test.cpp', 'tools/video/pictures_test.cpp',
           'tools/video/times_test.cpp']
paths = {'BUILD_ROOT': meson.project_build_root(), 'SOURCE_ROOT': meson.project_source_root()}
needs = [test_main, tools_common_dep, cpp.find_library('gif'),
         dependency('stb', include_type: 'system')]
if get_option('examples').allowed()
  sources += 'tools/examples_test.cpp'
endif
if gdk_pixbuf.found()
  sources += 'adapters/pixbuf_test.cpp'
  needs += pixbuf_backend
  paths += {'PIXBUF_LOADER': pixbuf_loader.full_path(),
            'QUERY_LOADERS': gdk_pixbuf.get_variable('gdk_pixbuf_query_loaders')}
endif
defines = [test_settings['cpp_args']]
foreach name, path : paths
  defines += '-D@0@="@1@"'.format(name, path)
endforeach
test('tools', executable('tool_tests', sources, dependencies: needs, cpp_args: defines,
    override_options: test_options),
  timeout: 600)
