project(
  'adjugate',
  'c',
  version: '1.1.0',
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

libm = cc.find_library('m', required: false)
threads = dependency('threads')

subdir('renderer')
if get_option('app')
  subdir('app')
  subdir('assets')
endif
if not meson.is_subproject()
  install_data('LICENSE', install_dir: get_option('datadir') / 'doc/adjugate')
  subdir('tests')
endif
