project('gifwright', 'cpp', 'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>=1.0',
  default_options: ['cpp_std=c++20', 'c_std=c99', 'buildtype=release', 'b_ndebug=if-release',
                    'warning_level=2', 'default_library=both'])

cpp = meson.get_compiler('cpp')
add_project_arguments(cpp.get_supported_arguments(
    '-Wshadow', '-Wconversion', '-Wno-sign-conversion',
    # Every CPU gets the same sums, and so writes the same GIF, and the loops still vectorize.
    '-ffp-contract=off', '-fno-trapping-math', '-fno-math-errno'),
  language: 'cpp')

# A project that uses this one as a subproject gets only the library, unless it asks for more.
extras = not meson.is_subproject()
with_tools = get_option('tools').disable_auto_if(not extras).allowed()
threads = dependency('threads')
public_headers = include_directories('include')

subdir('src')
if with_tools
  subdir('tools')
endif
