bench_settings = {'override_options': language, 'include_directories': ['.', '../tests']}
material = static_library('bench_material', '../tests/support/clips.cpp', '../tests/support/gifs.cpp',
  dependencies: gifwright_internal, kwargs: bench_settings)

executable('codec_bench', 'codec.cpp', kwargs: bench_settings,
  dependencies: [gifwright_static, cpp.find_library('gif'), dependency('stb', include_type: 'system')])
executable('single_file_bench', 'single_file.cpp', kwargs: bench_settings,
  dependencies: [gifwright_static.partial_dependency(includes: true), cpp.find_library('gif'), dependency('dl')])
foreach name : ['dictionaries', 'scaling']
  executable(name + '_bench', name + '.cpp', link_with: material, dependencies: gifwright_internal,
    kwargs: bench_settings)
endforeach

# The linker takes this pool, and so has no need of the library's.
foreach name : ['png2gif', 'gif2png']
  executable('traced_' + name, 'traced_pool.cpp', objects: programs[name].extract_all_objects(recursive: false),
    dependencies: tools_common_dep, link_args: quick_start, kwargs: bench_settings)
endforeach

executable('giflib_client', 'giflib_client.cpp', dependencies: cpp.find_library('gif'), kwargs: bench_settings)
if qt.found()
  executable('qt_client', 'qt_client.cpp', dependencies: qt.as_system(), kwargs: bench_settings)
endif
