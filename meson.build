project(
  'adjugate',
  'c',
  version: '1.3.0',
  license: 'MIT',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'buildtype=release', 'warning_level=2'],
)

cc = meson.get_compiler('c')

# Without contraction into fused multiply-adds, every CPU rounds the same way.
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DADJ_VERSION="@0@"'.format(meson.project_version()),
  '-ffp-contract=off',
  '-fno-math-errno',
  '-Wconversion',
  language: 'c',
)

# Newer Clang takes that to cover whole-number constants that are enumerators.
add_project_arguments(cc.get_id() == 'gcc' ? [] : cc.get_supported_arguments('-Wno-enum-float-conversion'), language: 'c')

# Preconditions are asserted in debug and sanitizer builds.
if not get_option('debug') and get_option('b_sanitize') == 'none'
  add_project_arguments('-DNDEBUG', language: 'c')
endif

windows = host_machine.system() == 'windows'
web = host_machine.system() == 'emscripten'
platform = windows ? 'windows' : 'posix'
if windows
  # MinGW's isfinite() sets off the warning by itself.
  add_project_arguments('-DADJ_EXPORTING', '-DSDL_MAIN_HANDLED', '-Wno-float-conversion', language: 'c')
endif

libm = cc.find_library('m', required: false)
# Windows has threads of its own, and for the web the cross file says whether there are any.
threads = windows or web ? declare_dependency() : dependency('threads')

subdir('renderer')
if get_option('app')
  subdir('app')
  if not windows and not web
    subdir('assets')
  endif
endif
if installs
  install_data('LICENSE', install_dir: get_option('datadir') / 'doc/adjugate')
  subdir('tests')
endif
