project('gifwright', 'cpp', 'c',
  version: '1.3.0',
  license: 'MIT',
  meson_version: '>=1.0',
  default_options: ['cpp_std=c++20', 'c_std=c99', 'buildtype=release', 'b_ndebug=if-release',
                    'warning_level=2',
                    # Compiling many files as one is about three times as quick. With more in a unit,
                    # the library would keep one core busy long after the others are done.
                    'unity=on', 'unity_size=40'])

fs = import('fs')
cpp = meson.get_compiler('cpp')
add_project_arguments(cpp.get_supported_arguments(
    '-Wshadow', '-Wconversion', '-Wno-sign-conversion',
    # GCC 12 sees overlaps and overflows in std::string and std::vector that cannot happen.
    '-Wno-restrict', '-Wno-stringop-overflow',
    # Every CPU gets the same sums, and so writes the same GIF, and the loops still vectorize.
    '-ffp-contract=off', '-fno-trapping-math', '-fno-math-errno'),
  language: 'cpp')
on_windows = host_machine.system() == 'windows'
if on_windows and cpp.get_id() == 'gcc' and host_machine.cpu_family() == 'x86_64'
  # There GCC aligns the stack to 16 bytes, yet spills AVX registers as if it were 32.
  add_project_arguments('-Wa,-muse-unaligned-vector-move', language: 'cpp')
endif
if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
  add_project_link_arguments('-fsanitize=fuzzer-no-link', language: 'cpp')
endif
# A subproject does not get its own default for this.
language = ['cpp_std=c++20']

for_web = host_machine.system() == 'emscripten'
if for_web
  subdir('adapters/web/native/libcxx')
endif

subdir('src')
if for_web
  subdir('adapters/web/native')
  subdir_done()
endif
meson.override_dependency('gifwright', gifwright_dep)

# A project that uses this one as a subproject gets only the library, unless it asks for more.
# So does a build for Windows, where the programs' libraries are seldom at hand.
with_tools = get_option('tools').disable_auto_if(meson.is_subproject() or on_windows).allowed()
if with_tools
  subdir('tools')
endif
if get_option('python').require(with_tools, error_message: 'it needs the programs').allowed()
  subdir('adapters/python')
endif
gdk_pixbuf = dependency('gdk-pixbuf-2.0',
  required: get_option('pixbuf_loader').disable_auto_if(not with_tools))
if gdk_pixbuf.found()
  subdir('adapters/pixbuf')
endif
# giflib 6 has other functions and error numbers, under the same library name.
giflib_fits = get_option('giflib').allowed() and cpp.compiles(
  '#include <gif_lib.h>\nstatic_assert(GIFLIB_MAJOR == 5 && GIFLIB_MINOR == 2);', name: 'giflib 5.2')
with_giflib = get_option('giflib').disable_auto_if(not with_tools).require(giflib_fits,
  error_message: 'it needs the gif_lib.h of giflib 5.2, and no other version').allowed()
if with_giflib
  subdir('adapters/giflib')
endif
qt = dependency('qt6', modules: ['Core', 'Gui'],
  required: get_option('qt_plugin').disable_auto_if(not with_tools))
if qt.found()
  subdir('adapters/qt')
endif
subdir('packaging')

foreach extra : ['examples', 'tests', 'bench']
  if get_option(extra).allowed()
    subdir(extra)
  endif
endforeach
if get_option('fuzzers')
  subdir('tests/fuzz')
endif
