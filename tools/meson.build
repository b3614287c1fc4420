tool_headers = include_directories('.')
# Of the library's insides, the programs use only src/base, color/color_set.hpp and job/host.hpp.
tool_dependencies = [gifwright_internal]
foreach name : ['libpng', 'libdeflate', 'zlib', 'lcms2', 'libjpeg', 'libwebp']
  tool_dependencies += dependency(name, include_type: 'system')
endforeach
tool_dependencies += cpp.find_library('dl', required: false)
layer_settings = {'include_directories': tool_headers, 'override_options': language}

os_sources = ['os/child.cpp', 'os/errors.cpp', 'os/input.cpp', 'os/output.cpp',
              'os/replacements.cpp', 'os/text.cpp']
foreach name : ['file', 'paths', 'process', 'program', 'shared_library', 'signals', 'staged_file']
  os_sources += 'os' / (on_windows ? 'windows' : 'posix') / name + '.cpp'
endforeach
os_sources += on_windows ? 'os/windows/win32.cpp' : 'os/posix/attributes.cpp'
tools_os = static_library('tools_os', os_sources,
  dependencies: tool_dependencies, kwargs: layer_settings)

# As in src/meson.build, a unity build must leave this apart.
ycbcr_kernels = static_library('ycbcr_kernels', 'formats/video/ycbcr_kernels.cpp',
  include_directories: tool_headers, dependencies: [gifwright_internal, highway],
  override_options: language + ['unity=off'])

has_stb = cpp.has_header('stb/stb_image_write.h', required: get_option('bitmaps'))
tools_formats = static_library('tools_formats',
  'formats/blending.cpp', 'formats/budget.cpp',
  'formats/canvas.cpp', 'formats/file_frames.cpp', 'formats/identify.cpp', 'formats/notices.cpp',
  'formats/palette.cpp', 'formats/profiles.cpp', 'formats/raw.cpp', 'formats/source.cpp',
  'formats/still.cpp', has_stb ? 'formats/bitmaps.cpp' : 'formats/no_bitmaps.cpp',
  'formats/gif/source.cpp', 'formats/gif/table_colors.cpp', 'formats/jpeg/encode.cpp',
  'formats/jpeg/decode.cpp', 'formats/jpeg/source.cpp', 'formats/jpeg/splitter.cpp',
  'formats/metadata/orientation.cpp', 'formats/metadata/to_srgb.cpp',
  'formats/metadata/tiff_tag.cpp', 'formats/metadata/tone_mapper.cpp',
  'formats/netpbm/reader.cpp', 'formats/netpbm/source.cpp',
  'formats/png/apng.cpp', 'formats/png/decode.cpp', 'formats/png/deflate.cpp',
  'formats/png/encode.cpp', 'formats/png/profile.cpp', 'formats/png/source.cpp',
  'formats/png/splitter.cpp', 'formats/png/still.cpp',
  'formats/text/color_list.cpp', 'formats/text/font.cpp', 'formats/text/libass.cpp',
  'formats/text/plain_text.cpp', 'formats/text/script.cpp', 'formats/text/subtitles.cpp',
  'formats/text/typesetter.cpp',
  'formats/text/cue_times.cpp', 'formats/text/entities.cpp', 'formats/text/markup.cpp',
  'formats/text/color_file.cpp',
  'formats/video/answers.cpp', 'formats/video/cut.cpp', 'formats/video/facts.cpp',
  'formats/video/ffmpeg.cpp', 'formats/video/frames.cpp', 'formats/video/log.cpp',
  'formats/video/painter.cpp', 'formats/video/probe.cpp', 'formats/video/source.cpp',
  'formats/video/times.cpp', 'formats/video/video.cpp', 'formats/video/ycbcr.cpp',
  'formats/video/encoders.cpp', 'formats/video/matroska.cpp', 'formats/video/writer.cpp',
  'formats/webp/changes.cpp', 'formats/webp/chunks.cpp', 'formats/webp/encode.cpp',
  'formats/webp/frame_choice.cpp',
  'formats/webp/source.cpp', 'formats/webp/splitter.cpp', 'formats/webp/writer.cpp',
  link_with: [tools_os, ycbcr_kernels], dependencies: tool_dependencies, kwargs: layer_settings)

tools_cli = static_library('tools_cli',
  'cli/arguments.cpp', 'cli/command.cpp', 'cli/console.cpp', 'cli/conversion.cpp',
  'cli/convert.cpp', 'cli/each_input.cpp', 'cli/job_flags.cpp', 'cli/listing.cpp', 'cli/manual.cpp',
  'cli/naming.cpp', 'cli/numbered_files.cpp', 'cli/pattern.cpp', 'cli/picture_files.cpp',
  'cli/sources.cpp', 'cli/draft_choice.cpp', 'cli/picture_settings.cpp', 'cli/sheet.cpp',
  'cli/text_flags.cpp',
  link_with: tools_formats,
  dependencies: [tool_dependencies, dependency('CLI11', include_type: 'system')],
  kwargs: layer_settings)
tools_common_dep = declare_dependency(link_with: tools_cli, include_directories: tool_headers,
  dependencies: tool_dependencies)

# The LZW workbench shows codes and sub-blocks, so it also sits on src/lzw and src/format.
lzw_workbench = static_library('lzw_workbench',
  'gifwright/lzw/code_reader.cpp', 'gifwright/lzw/command.cpp', 'gifwright/lzw/gif_codes.cpp',
  'gifwright/lzw/heatmap.cpp', 'gifwright/lzw/stats.cpp', 'gifwright/lzw/stream.cpp',
  'gifwright/lzw/textbook.cpp', 'gifwright/lzw/trace.cpp',
  dependencies: tools_common_dep,
  override_options: language)

# Loading the shared C++ runtime takes longer than converting a small file does.
quick_start = []
if get_option('b_sanitize') == 'none'
  quick_start = cpp.get_supported_link_arguments('-static-libstdc++', '-static-libgcc')
endif

program_settings = {'dependencies': tools_common_dep, 'link_args': quick_start,
                    'override_options': language, 'install': true}
programs = {
  'gif2png': executable('gif2png',
    'gif2png/extract.cpp', 'gif2png/main.cpp', 'gif2png/originals.cpp',
    kwargs: program_settings),
  'png2gif': executable('png2gif', 'png2gif/main.cpp', kwargs: program_settings),
  'gifwright': executable('gifwright',
    'gifwright/check.cpp', 'gifwright/convert.cpp', 'gifwright/info.cpp', 'gifwright/main.cpp',
    'gifwright/place_rules.cpp', 'gifwright/rewrite_commands.cpp', 'gifwright/rewriting.cpp',
    link_with: lzw_workbench,
    kwargs: program_settings),
}
