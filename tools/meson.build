tool_headers = include_directories('.')
stb = dependency('stb', static: true)
tool_dependencies = [gifwright_static, dependency('libpng'), dependency('libdeflate'),
                     dependency('lcms2'), dependency('CLI11')]

tools_common = static_library('tools_common',
  'common/arguments.cpp', 'common/command.cpp', 'common/console.cpp', 'common/encoding.cpp',
  'common/errors.cpp', 'common/file.cpp', 'common/formats.cpp', 'common/input.cpp',
  'common/jobs.cpp', 'common/manual.cpp', 'common/naming.cpp', 'common/output.cpp',
  'common/png/decode.cpp', 'common/png/encode.cpp', 'common/png/profile.cpp',
  'common/png/splitter.cpp', 'common/signals.cpp', 'common/text.cpp', 'common/values.cpp',
  dependencies: tool_dependencies)
tools_common_dep = declare_dependency(link_with: tools_common, include_directories: tool_headers,
  dependencies: tool_dependencies)

programs = {
  'gif2png': [files('gif2png/apng.cpp', 'gif2png/convert.cpp', 'gif2png/frames.cpp',
                    'gif2png/main.cpp', 'gif2png/pattern.cpp', 'gif2png/selection.cpp',
                    'gif2png/still.cpp'), stb],
  'png2gif': [files('png2gif/convert.cpp', 'png2gif/main.cpp', 'png2gif/order.cpp',
                    'png2gif/reel.cpp', 'png2gif/sequence.cpp'), []],
  'gifwright': [files('gifwright/check.cpp', 'gifwright/edit.cpp', 'gifwright/info.cpp',
                      'gifwright/main.cpp', 'gifwright/optimize.cpp', 'gifwright/rewriting.cpp'), gifwright_internal],
}
executables = []
foreach name, parts : programs
  executables += executable(name, parts[0], dependencies: [tools_common_dep, parts[1]], install: true)
endforeach
