public_headers = include_directories('include')
private_headers = include_directories('.')

# A wheel holds only the Python package, and the web has no shared libraries.
installs = not meson.is_subproject() and not get_option('wheel') and not web
if get_option('wheel')
  python = import('python').find_installation()
endif
python_package = []

# Each shared library has its own copy, since neither exports them.
platform_sources = files('platform/threads.c', 'platform' / platform + '.c')

subdir('core')

# The program needs the model library. Without the program it is built only if asked for.
with_model = get_option('app') or get_option('model') or get_option('wheel')
if with_model
  subdir('model')
  subdir('keywords')
  subdir('python/adjugate')
endif

# Meson's own cmake module would need CMake to be installed.
if installs
  # The way from the libraries to the headers is relative, so that the tree can be moved or staged.
  headers = get_option('includedir')
  foreach folder : get_option('libdir').split('/')
    headers = '..' / headers
  endforeach
  foreach name : ['adjugate-config.cmake', 'adjugate-config-version.cmake']
    configure_file(
      input: name + '.in',
      output: name,
      configuration: {'VERSION': meson.project_version(), 'HEADERS_FROM_LIBRARIES': headers},
      install_dir: get_option('libdir') / 'cmake/adjugate',
    )
  endforeach
endif
