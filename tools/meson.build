tool_headers = include_directories('.')
tool_dependencies = [gifwright_static]
foreach name : ['libpng', 'libdeflate', 'lcms2']
  tool_dependencies += dependency(name, include_type: 'system')
endforeach

tools_common = static_library('tools_common',
  'common/arguments.cpp', 'common/command.cpp', 'common/console.cpp', 'common/encoding.cpp',
  'common/errors.cpp', 'common/file.cpp', 'common/formats.cpp', 'common/input.cpp',
  'common/jobs.cpp', 'common/manual.cpp', 'common/naming.cpp', 'common/output.cpp',
  'common/png/decode.cpp', 'common/png/encode.cpp', 'common/png/profile.cpp',
  'common/png/splitter.cpp', 'common/signals.cpp', 'common/text.cpp', 'common/values.cpp',
  dependencies: [tool_dependencies, dependency('CLI11', include_type: 'system')],
  override_options: language)
tools_common_dep = declare_dependency(link_with: tools_common, include_directories: tool_headers,
  dependencies: tool_dependencies)

# Loading the shared C++ runtime takes longer than converting a small file does.
quick_start = []
if get_option('b_sanitize') == 'none'
  quick_start = cpp.get_supported_link_arguments('-static-libstdc++', '-static-libgcc')
endif

# Of the programs' code, only the LZW workbench reaches past the public API.
lzw_workbench = static_library('lzw_workbench',
  'gifwright/lzw/code_reader.cpp', 'gifwright/lzw/command.cpp', 'gifwright/lzw/gif_codes.cpp',
  'gifwright/lzw/heatmap.cpp', 'gifwright/lzw/stats.cpp', 'gifwright/lzw/stream.cpp',
  'gifwright/lzw/textbook.cpp', 'gifwright/lzw/trace.cpp',
  dependencies: [tools_common_dep, gifwright_internal],
  override_options: language)

program_settings = {'link_args': quick_start, 'override_options': language, 'install': true}
programs = {
  'gif2png': executable('gif2png',
    'gif2png/apng.cpp', 'gif2png/convert.cpp', 'gif2png/frames.cpp', 'gif2png/main.cpp',
    'gif2png/pattern.cpp', 'gif2png/selection.cpp', 'gif2png/still.cpp',
    dependencies: [tools_common_dep, dependency('stb', static: true, include_type: 'system')],
    kwargs: program_settings),
  'png2gif': executable('png2gif',
    'png2gif/convert.cpp', 'png2gif/main.cpp', 'png2gif/order.cpp', 'png2gif/reel.cpp',
    'png2gif/sequence.cpp',
    dependencies: tools_common_dep,
    kwargs: program_settings),
  'gifwright': executable('gifwright',
    'gifwright/check.cpp', 'gifwright/edit.cpp', 'gifwright/info.cpp', 'gifwright/main.cpp',
    'gifwright/optimize.cpp', 'gifwright/rewriting.cpp',
    link_with: lzw_workbench,
    dependencies: tools_common_dep,
    kwargs: program_settings),
}
