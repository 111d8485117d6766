if meson.is_cross_build() or meson.is_subproject()
  subdir_done()
endif

# For the tests it is built where it can be imported, and only when they are run.
if not get_option('wheel')
  python = import('python').find_installation('/usr/bin/python3', required: false, disabler: true)
endif
python_headers = python.dependency(required: get_option('wheel'), include_type: 'system', disabler: true)
if not python_headers.found()
  subdir_done()
endif

python_package += python.extension_module(
  '_native',
  '../binding.c',
  '../models.c',
  '../module.c',
  '../pictures.c',
  dependencies: [model_dep, keywords_dep, python_headers],
  gnu_symbol_visibility: 'hidden',
  build_by_default: get_option('wheel'),
  install: get_option('wheel'),
  subdir: 'adjugate',
)
alias_target('python', python_package)

foreach name : ['__init__.py', '_arrays.py', '_camera.py', '_model.py', '_native.pyi', '_picture.py', 'py.typed']
  if get_option('wheel')
    python.install_sources(name, pure: false, subdir: 'adjugate')
  else
    configure_file(input: name, output: name, copy: true)
  endif
endforeach
