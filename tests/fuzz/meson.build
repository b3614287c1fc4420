foreach name : ['apng', 'decode', 'lzw', 'optimize', 'edit', 'job', 'photos', 'text', 'video']
  executable('fuzz_' + name, name + '.cpp',
    dependencies: [test_support, tools_common_dep],
    link_with: lzw_workbench,
    link_args: '-fsanitize=fuzzer',
    override_options: language)
endforeach
# The macro changes the decoder's classes, so this one cannot link the library.
decoder_sources = []
foreach name : ['base/cpu', 'base/failure', 'base/work_limit', 'lzw/decoder', 'format/extensions',
                'format/findings', 'format/index_decoder', 'format/parser', 'format/piece_decoder',
                'format/reader', 'format/scanner', 'decode/canvas', 'decode/decoder',
                'decode/frame_store', 'decode/player', 'decode/snapshots', 'decode/unpacker']
  decoder_sources += '../../src' / name + '.cpp'
endforeach
executable('fuzz_low_memory', 'low_memory.cpp', decoder_sources, cpp_args: '-DGW_LOW_MEMORY',
  include_directories: [public_headers, internal_headers, '..'], link_with: [kernels, thread_pool],
  dependencies: threads, link_args: '-fsanitize=fuzzer', override_options: language)
if with_giflib
  executable('fuzz_giflib', 'giflib.cpp', dependencies: test_support, link_with: giflib_code,
    include_directories: '../../adapters',
    link_args: '-fsanitize=fuzzer', override_options: language)
endif
executable('fuzz_seeds', 'seeds.cpp', dependencies: [test_support, tools_common_dep],
  override_options: language)
