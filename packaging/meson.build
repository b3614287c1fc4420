install_subdir('../include/gifwright', install_dir: get_option('includedir'))

# Given the library itself, Meson would make its users depend on Highway.
import('pkgconfig').generate(name: 'gifwright',
  description: 'A fast GIF decoder and a compact GIF encoder',
  libraries: ['-L${libdir}', '-lgifwright'],
  libraries_private: ['-lstdc++', '-lm', '-pthread'])

# A relative path lets the installed tree be moved.
prefix = get_option('prefix')
facts = {'version': meson.project_version(), 'major': meson.project_version().split('.')[0]}
foreach folder : ['include', 'bin']
  facts += {folder + '_from_lib': run_command(find_program('python3', native: true), '-c',
    'import os, sys; print(os.path.relpath(*sys.argv[1:]).replace(os.sep, "/"))',
    prefix / get_option(folder + 'dir'), prefix / get_option('libdir'), check: true).stdout().strip()}
endforeach
foreach name : ['gifwright-config.cmake', 'gifwright-config-version.cmake']
  configure_file(input: name + '.in', output: name, format: 'cmake@', configuration: facts,
    install_dir: get_option('libdir') / 'cmake/gifwright')
endforeach

# The programs write their own manuals, from the tables that --help comes from.
if with_tools and meson.can_run_host_binaries()
  data = get_option('datadir')
  foreach name, program : programs
    foreach form, path : {
      'man': get_option('mandir') / 'man1' / name + '.1',
      'bash': data / 'bash-completion/completions' / name,
      'zsh': data / 'zsh/vendor-completions' / '_' + name,
      'fish': data / 'fish/vendor_completions.d' / name + '.fish',
    }
      custom_target(name + '-' + form, command: [program, '--manual', form], capture: true,
        output: fs.name(path), install: true, install_dir: fs.parent(path))
    endforeach
  endforeach
endif
