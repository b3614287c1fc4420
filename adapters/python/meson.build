# For pip, which installs only what has the tag. `scripts/python wheel` packs the same layout.
python = import('python').find_installation(pure: false)
package = python.get_install_dir() / 'gifwright'

python.install_sources('_gifwright_programs.py')
install_subdir('gifwright', install_dir: python.get_install_dir(),
  exclude_directories: '__pycache__', install_tag: 'python-runtime')

library_name = host_machine.system() == 'darwin' ? 'libgifwright.1.dylib' : 'libgifwright.so.1'
copy = {'command': ['cp', '@INPUT@', '@OUTPUT@'], 'install': true, 'install_tag': 'python-runtime'}
custom_target('python-library', input: libgifwright.get_shared_lib(), output: library_name,
  install_dir: package / 'lib', kwargs: copy)
foreach name, program : programs
  custom_target('python-' + name, input: program, output: name, install_dir: package / 'bin', kwargs: copy)
endforeach
