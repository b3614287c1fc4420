foreach name : ['apng', 'decode', 'lzw', 'optimize', 'edit', 'job', 'photos', 'text', 'video']
  executable('fuzz_' + name, name + '.cpp',
    dependencies: [test_support, tools_common_dep],
    link_with: lzw_workbench,
    link_args: '-fsanitize=fuzzer',
    override_options: language)
endforeach
if with_giflib
  executable('fuzz_giflib', 'giflib.cpp', dependencies: test_support, link_with: giflib_code,
    include_directories: '../../adapters',
    link_args: '-fsanitize=fuzzer', override_options: language)
endif
executable('fuzz_seeds', 'seeds.cpp', dependencies: [test_support, tools_common_dep],
  override_options: language)
