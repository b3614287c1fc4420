tool_headers = include_directories('.')
# Of the library's insides, the programs use only the headers base/picture.hpp and color/color_set.hpp.
tool_dependencies = [gifwright_internal]
foreach name : ['libpng', 'libdeflate', 'zlib', 'lcms2']
  tool_dependencies += dependency(name, include_type: 'system')
endforeach

tools_common = static_library('tools_common',
  'os/errors.cpp', 'os/text.cpp',

  'os/attributes.cpp', 'os/file.cpp', 'formats/identify.cpp', 'os/input.cpp',
  'os/output.cpp', 'os/signals.cpp',

  'cli/arguments.cpp', 'cli/command.cpp', 'cli/console.cpp', 'cli/jobs.cpp', 'cli/manual.cpp',
  'cli/naming.cpp', 'cli/values.cpp',

  'formats/metadata/orientation.cpp', 'formats/metadata/to_srgb.cpp', 'formats/metadata/tone_mapper.cpp',

  'formats/png/decode.cpp', 'formats/png/deflate.cpp', 'formats/png/encode.cpp', 'formats/png/profile.cpp', 'formats/png/splitter.cpp',
  'formats/png/still.cpp',

  'formats/palette.cpp',

  'encoding/flags.cpp', 'encoding/selection_flags.cpp', 'encoding/summary.cpp',
  dependencies: [tool_dependencies, dependency('CLI11', include_type: 'system')],
  override_options: language)
tools_common_dep = declare_dependency(link_with: tools_common, include_directories: tool_headers,
  dependencies: tool_dependencies)

# Loading the shared C++ runtime takes longer than converting a small file does.
quick_start = []
if get_option('b_sanitize') == 'none'
  quick_start = cpp.get_supported_link_arguments('-static-libstdc++', '-static-libgcc')
endif

# The LZW workbench shows codes and sub-blocks, so it also sits on src/lzw and src/format.
lzw_workbench = static_library('lzw_workbench',
  'gifwright/lzw/code_reader.cpp', 'gifwright/lzw/command.cpp', 'gifwright/lzw/gif_codes.cpp',
  'gifwright/lzw/heatmap.cpp', 'gifwright/lzw/stats.cpp', 'gifwright/lzw/stream.cpp',
  'gifwright/lzw/textbook.cpp', 'gifwright/lzw/trace.cpp',
  dependencies: tools_common_dep,
  override_options: language)

source_dependencies = [tools_common_dep]
foreach name : ['libjpeg', 'libwebp']
  source_dependencies += dependency(name, include_type: 'system')
endforeach
frame_sources = declare_dependency(dependencies: source_dependencies,
  link_with: static_library('frame_sources',
    'formats/jpeg/decode.cpp', 'formats/jpeg/splitter.cpp', 'formats/webp/splitter.cpp',

    'os/child.cpp', 'formats/video/facts.cpp', 'formats/video/ffmpeg.cpp', 'formats/video/frames.cpp', 'formats/video/log.cpp',
    'formats/netpbm/reader.cpp', 'formats/netpbm/source.cpp',
    'formats/video/answers.cpp', 'formats/video/cut.cpp', 'formats/video/painter.cpp', 'formats/video/probe.cpp',
    'formats/video/times.cpp', 'formats/video/video.cpp', 'formats/video/ycbcr.cpp',

    'sources/backwards.cpp', 'formats/canvas.cpp', 'sources/clock.cpp', 'formats/notices.cpp',
    'sources/playback.cpp', 'formats/profiles.cpp', 'sources/sequence.cpp', 'formats/source.cpp',

    'sources/gif.cpp', 'formats/jpeg/source.cpp', 'formats/png/source.cpp', 'formats/raw.cpp', 'formats/video/source.cpp',
    'formats/webp/source.cpp',
    dependencies: source_dependencies,
    override_options: language))

program_settings = {'link_args': quick_start, 'override_options': language, 'install': true}
programs = {
  'gif2png': executable('gif2png',
    'gif2png/apng.cpp', 'gif2png/convert.cpp', 'gif2png/frames.cpp', 'gif2png/main.cpp',
    'gif2png/originals.cpp', 'gif2png/pattern.cpp', 'gif2png/selection.cpp', 'gif2png/still.cpp',
    dependencies: [tools_common_dep, dependency('stb', static: true, include_type: 'system')],
    kwargs: program_settings),
  'png2gif': executable('png2gif',
    'png2gif/convert.cpp', 'png2gif/course.cpp', 'png2gif/main.cpp', 'png2gif/order.cpp',
    'png2gif/progress.cpp',
    dependencies: frame_sources,
    kwargs: program_settings),
  'gifwright': executable('gifwright',
    'gifwright/check.cpp', 'gifwright/edit.cpp', 'gifwright/edit_flags.cpp', 'gifwright/info.cpp',
    'gifwright/join.cpp', 'gifwright/main.cpp', 'gifwright/optimize.cpp', 'gifwright/rewriting.cpp',
    link_with: lzw_workbench,
    dependencies: tools_common_dep,
    kwargs: program_settings),
}
