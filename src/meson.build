public_headers = include_directories('../include')
internal_headers = include_directories('.')
# Threads in a browser need shared memory, which few hosts allow.
threads = for_web ? [] : dependency('threads')
# Only Highway's headers are used: see base/highway.hpp.
# Another project's build should not fail for want of them.
highway = dependency('libhwy', include_type: 'system', required: not meson.is_subproject())
if highway.found()
  highway = highway.partial_dependency(compile_args: true, includes: true)
else
  message('Without Highway\'s headers, only the slower plain kernels are built.')
  highway = declare_dependency(include_directories: 'base/no_highway')
endif

# Highway includes each of these again for every target, so a unity build must leave them apart.
kernels = static_library('kernels',
  'color/kernels.cpp', 'decode/kernels.cpp', 'frame/kernels.cpp', 'lossy/cost_kernels.cpp',
  'lossy/goal_kernels.cpp', 'transform/kernels.cpp',
  include_directories: public_headers,
  dependencies: highway,
  gnu_symbol_visibility: 'inlineshidden',
  override_options: language + ['unity=off'],
  pic: true)

# This stays an object of its own, so that the benchmark can link another in its place.
thread_pool = static_library('thread_pool', 'base/thread_pool.cpp',
  dependencies: threads,
  gnu_symbol_visibility: 'inlineshidden',
  override_options: language + ['unity=off'],
  pic: true)

exports = meson.current_source_dir() / 'exports.map'
libgifwright = build_target('gifwright',
  'base/cpu.cpp', 'base/failure.cpp', 'base/natural_order.cpp', 'base/spelling.cpp',
  'base/text.cpp', 'base/values.cpp', 'base/version.cpp', 'base/work_limit.cpp',
  'lzw/decoder.cpp', 'lzw/dictionary.cpp', 'lzw/greedy.cpp', 'lzw/hash_dictionary.cpp',
  'lzw/packer.cpp',
  'format/emit.cpp', 'format/extensions.cpp', 'format/findings.cpp', 'format/index_decoder.cpp',
  'format/parser.cpp', 'format/probe.cpp', 'format/reader.cpp', 'format/scanner.cpp',
  'format/piece_decoder.cpp', 'format/writer.cpp',
  'color/histogram.cpp', 'color/palette.cpp', 'color/quantize.cpp', 'color/visible_error.cpp',
  'decode/canvas.cpp', 'decode/decoder.cpp', 'decode/frame_store.cpp', 'decode/player.cpp',
  'decode/snapshots.cpp', 'decode/unpacker.cpp',
  'transform/block_colors.cpp', 'transform/borders.cpp', 'transform/color_key.cpp',
  'transform/intake.cpp', 'transform/kernel_choice.cpp', 'transform/layout.cpp',
  'transform/key_distance.cpp', 'transform/key_guess.cpp',
  'transform/subject.cpp', 'transform/overlays.cpp',
  'transform/resize.cpp', 'transform/thin_shapes.cpp', 'transform/turn.cpp',
  'frame/assembler.cpp', 'frame/difference.cpp', 'frame/disposal.cpp', 'frame/global_table.cpp',
  'frame/patch.cpp', 'frame/patch_queue.cpp', 'frame/reconstruction.cpp',
  'exact/coder.cpp', 'exact/mapping.cpp', 'exact/parse.cpp', 'exact/parse_width.cpp',
  'exact/segment.cpp',
  'lossy/band_cutter.cpp',
  'lossy/coder.cpp', 'lossy/demand.cpp', 'lossy/flat_colors.cpp', 'lossy/goals.cpp',
  'lossy/pixel_queue.cpp', 'lossy/search.cpp', 'lossy/tuning.cpp',
  'clip/backwards.cpp', 'clip/cells.cpp', 'clip/clock.cpp', 'clip/edits.cpp', 'clip/feed.cpp',
  'clip/gif_outline.cpp', 'clip/gif_sequence.cpp', 'clip/idle.cpp', 'clip/noticing.cpp',
  'clip/originals.cpp',
  'clip/redacted.cpp', 'clip/progress.cpp', 'clip/selection.cpp', 'clip/source_sequence.cpp',
  'clip/timeline.cpp',
  'encode/color_survey.cpp', 'encode/pass.cpp', 'encode/planner.cpp',
  'rate/first_pass.cpp', 'rate/forecast.cpp', 'rate/passes.cpp', 'rate/shape.cpp',
  'rate/shrinker.cpp', 'rate/size_budget.cpp', 'rate/steering.cpp', 'rate/strips.cpp',
  'rate/trial.cpp',
  'rewrite/copy_blocks.cpp', 'rewrite/exact_planner.cpp', 'rewrite/inventory.cpp',
  'rewrite/optimizer.cpp',
  'job/advice.cpp',
  'job/edit_chain.cpp', 'job/encoder.cpp', 'job/job.cpp', 'job/notes.cpp', 'job/observed.cpp',
  'job/option_table.cpp', 'job/picture_output.cpp', 'job/plan.cpp', 'job/presets.cpp',
  'job/request.cpp', 'job/run.cpp', 'job/struct_calls.cpp', 'job/survey.cpp',
  'capi/decoding.cpp', 'capi/encoding.cpp', 'capi/job.cpp', 'capi/options.cpp', 'capi/probing.cpp',
  'capi/rewriting.cpp',
  include_directories: public_headers,
  cpp_args: ['-DGIFWRIGHT_VERSION="@0@"'.format(meson.project_version()),
             on_windows ? '-DGW_BUILDING_DLL' : []],
  link_whole: [kernels, thread_pool],
  link_args: cpp.get_supported_link_arguments('-Wl,--version-script=' + exports),
  link_depends: exports,
  dependencies: threads,
  gnu_symbol_visibility: 'inlineshidden',
  override_options: language,
  version: meson.project_version(),
  target_type: for_web ? 'static_library' : 'both_libraries',
  install: true)
if for_web
  subdir_done()
endif

gifwright_static = declare_dependency(link_with: libgifwright.get_static_lib(),
  include_directories: public_headers, dependencies: threads)
gifwright_internal = declare_dependency(dependencies: gifwright_static,
  include_directories: internal_headers)
gifwright_dep = gifwright_static
if get_option('default_library') != 'static'
  gifwright_dep = declare_dependency(link_with: libgifwright.get_shared_lib(),
    include_directories: public_headers, compile_args: on_windows ? '-DGW_DLL' : [])
endif
