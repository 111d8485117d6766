data = get_option('datadir')
install_data('jellyfish.glb', install_dir: data / 'adjugate')
install_data('adjugate.svg', install_dir: data / 'icons/hicolor/scalable/apps')
if sdl.found()
  install_data('adjugate.desktop', install_dir: data / 'applications')
endif
install_data('adjugate.xml', install_dir: data / 'mime/packages')
install_data('adjugate.thumbnailer', install_dir: data / 'thumbnailers')
install_data('../README.md', install_dir: data / 'doc/adjugate')
install_subdir('../docs', install_dir: data / 'doc/adjugate')

if meson.can_run_host_binaries()
  made_from_help = {
    'man': ['adjugate.1', get_option('mandir') / 'man1'],
    'bash': ['adjugate', data / 'bash-completion/completions'],
  }
  foreach kind, place : made_from_help
    custom_target(
      kind,
      output: place[0],
      command: [find_program('../scripts/from_help.py'), kind, program],
      capture: true,
      install: true,
      install_dir: place[1],
    )
  endforeach
endif

# Packages have triggers of their own for this, so it is skipped under DESTDIR.
meson.add_install_script('../scripts/refresh_desktop', data)
