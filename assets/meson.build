data = get_option('datadir')
install_data('jellyfish.glb', install_dir: data / 'adjugate')
install_data('adjugate.svg', install_dir: data / 'icons/hicolor/scalable/apps')
install_data('adjugate.xml', install_dir: data / 'mime/packages')
install_data('../README.md', install_dir: data / 'doc/adjugate')
install_subdir('../docs', install_dir: data / 'doc/adjugate')

if meson.can_run_host_binaries()
    # Each file: what from_help.py is to make, and where it goes.
  made_from_help = {
    'adjugate.1': ['man', get_option('mandir') / 'man1'],
    'adjugate': ['bash', data / 'bash-completion/completions'],
    'adjugate.thumbnailer': [files('adjugate.thumbnailer.in'), data / 'thumbnailers'],
  }
  if sdl.found()
    made_from_help += {'adjugate.desktop': [files('adjugate.desktop.in'), data / 'applications']}
  endif
  foreach name, recipe : made_from_help
    custom_target(
      name + '-from-help',
      output: name,
      command: [find_program('../scripts/support/from_help.py'), recipe[0], program],
      capture: true,
      install: true,
      install_dir: recipe[1],
    )
  endforeach
endif

# Packages have triggers of their own for this, so it is skipped under DESTDIR.
meson.add_install_script('../scripts/support/refresh_desktop', data)
