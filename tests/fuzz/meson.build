foreach name : ['apng', 'decode', 'lzw', 'optimize']
  executable('fuzz_' + name, name + '.cpp',
    dependencies: [test_support, tools_common_dep],
    link_with: lzw_workbench,
    link_args: '-fsanitize=fuzzer',
    override_options: language)
endforeach
executable('fuzz_seeds', 'seeds.cpp', dependencies: [test_support, tool_dependencies],
  override_options: language)
