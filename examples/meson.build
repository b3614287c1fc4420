examples = []
foreach source : ['decode.c', 'decode.cpp', 'encode.c', 'encode.cpp', 'fit.c', 'thumbnail.c']
  examples += executable(source.underscorify(), source, dependencies: gifwright_dep,
    override_options: language + ['unity=off'])
endforeach

sdl = dependency('sdl2', version: '>=2.0.18', required: get_option('player'), include_type: 'system')
if sdl.found()
  foreach name : ['player', 'show']
    examples += executable(name, name + '.c', dependencies: [gifwright_dep, sdl])
  endforeach
endif
