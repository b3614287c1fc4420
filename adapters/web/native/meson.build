# The package has two modules, so that those who only decode do not load the encoder. They need
# none of emscripten's JavaScript: ../package/src/machine.ts runs them.
module = {
  'name_suffix': 'wasm',
  'include_directories': [public_headers, internal_headers],
  'link_with': libgifwright,
  'link_args': ['--no-entry', '-O3', '-sALLOW_MEMORY_GROWTH', '-sMAXIMUM_MEMORY=2GB',
                # It takes our imports for missing symbols. One that is missing fails every test.
                '-sERROR_ON_UNDEFINED_SYMBOLS=0', '-sWARN_ON_UNDEFINED_SYMBOLS=0'],
}
# This is the Binaryen of npm, since Debian's cannot work on code that has exceptions.
wasm_opt = [find_program('../node_modules/.bin/wasm-opt'), '@INPUT@', '-o', '@OUTPUT@',
            '--enable-exception-handling', '--enable-simd', '--enable-bulk-memory',
            '--enable-nontrapping-float-to-int', '--enable-sign-ext', '--strip-debug']
custom_target(input: executable('unshrunk', 'decoder.cpp', 'host.cpp', kwargs: module),
  output: 'decoder.wasm', build_by_default: true, command: wasm_opt + ['-Os', '--strip-producers'])
# Only the page loads this one, and only for video.
executable('planes', 'planes.cpp', 'host.cpp', '../../../tools/formats/metadata/tone_mapper.cpp',
  '../../../tools/formats/video/ycbcr.cpp', '../../../tools/formats/video/ycbcr_kernels.cpp',
  dependencies: highway, override_options: ['unity=off'],
  kwargs: module + {'include_directories': [public_headers, internal_headers, '../../../tools']})
named = module + {'link_args': module['link_args'] + '--profiling-funcs'}
unpausable = executable('unpausable', 'asking.cpp', 'job.cpp', 'host.cpp', kwargs: named)

# See asking.hpp.
custom_target(input: unpausable, output: 'encoder.wasm', build_by_default: true,
  command: [wasm_opt,
            '--asyncify', '--pass-arg=asyncify-imports@host.ask',
            # These are most of the time, and call kernels by pointer, but never the caller.
            '--pass-arg=asyncify-removelist@gifwright::JointSearch::*,gifwright::Palette::*',
            '-O1'])
