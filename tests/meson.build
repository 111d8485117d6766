tests_include = include_directories('.')
egl = [dependency('egl', required: false, include_type: 'system'), dependency('opengl', required: false)]
has_egl = egl[0].found() and egl[1].found()
cmocka = dependency('cmocka', required: get_option('tests').enabled() and not meson.is_cross_build())

if get_option('app') and has_egl
  foreach name, more : {'versus': ['bench/peer.c', 'bench/shaders.c', 'bench/splat_peer.c', 'support/gl.c'], 'export': []}
    executable(
      name,
      'bench' / name + '.c',
      'bench/sources.c',
      more,
      include_directories: private_headers,
      dependencies: [app_dep, egl],
      link_args: '-Wl,--wrap=adj_mesh_create,--wrap=adj_texture_create',
      build_by_default: false,
    )
  endforeach
endif

foreach version : get_option('app') and not meson.is_cross_build() ? ['4', '3'] : []
  embree = cc.find_library('embree' + version, has_headers: 'embree@0@/rtcore.h'.format(version), required: false)
  if embree.found()
    executable('embree', 'bench/embree.c', c_args: '-DEMBREE_' + version, include_directories: private_headers, dependencies: [app_dep, embree], build_by_default: false)
    break
  endif
endforeach

if not meson.is_cross_build()
  shared_module('present_clock', 'bench/present_clock.c', dependencies: cc.find_library('dl', required: false), build_by_default: false)
endif
executable('path_tracer', 'bench/path_tracer.c', dependencies: libm, build_by_default: false)

if get_option('fuzzers')
  foreach name : ['gltf', 'stl', 'obj', 'ply', 'off', 'xyz', '3mf', 'fbx', 'dae', 'las', 'pcd', 'splat', 'spz', 'zip', 'hdr', 'image']
    executable(
      'fuzz_' + name,
      'fuzz' / (name in ['hdr', 'image'] ? name : 'model') + '.c',
      c_args: '-DFUZZ_NAME="model.@0@"'.format(name),
      include_directories: private_headers,
      link_args: '-fsanitize=fuzzer',
      dependencies: app_dep,
    )
  endforeach
endif

if get_option('tests').disabled() or not (cmocka.found() or meson.is_cross_build())
  subdir_done()
endif

check_args = cmocka.found() ? [] : ['-DWITHOUT_CMOCKA']
support_dep = declare_dependency(
  link_with: static_library(
    'support',
    'support/busy.c',
    'support/support.c',
    reference_source,
    c_args: check_args,
    include_directories: private_headers,
    dependencies: [adjugate_dep, cmocka],
    build_by_default: false,
  ),
  compile_args: check_args,
  include_directories: [tests_include, private_headers],
  dependencies: [adjugate_dep, cmocka],
)

# Each test's suites, and anything more that it needs.
programs = {
  'conformance/exactness': {},
  'conformance/identity': {'suite': ['library', 'threaded']},
  'conformance/kept_maps': {},
  'conformance/lamps': {},
  'conformance/layers': {},
  'conformance/light': {},
  'conformance/points': {},
  'conformance/probes': {'suite': ['library', 'threaded']},
  'conformance/quad_shader': {},
  'conformance/scale': {},
  'conformance/shading': {},
  'conformance/shortcuts': {},
  'conformance/splats': {'suite': ['library', 'threaded']},
  'conformance/textures': {},
  'conformance/watertight': {'suite': ['library', 'threaded']},
  'unit/api': {'suite': ['library', 'threaded']},
  'unit/cores': {},
  'unit/memory': {'link_args': '-Wl,--wrap=posix_memalign,--wrap=free,--wrap=pthread_create'},
}
if has_egl
  programs += {
    'conformance/llvmpipe': {
      'suite': 'oracle',
      'sources': 'support/gl.c',
      'dependencies': egl,
      'env': ['ASAN_OPTIONS=detect_leaks=0'], # Mesa keeps memory until exit
    },
  }
endif
if get_option('app')
  programs += {
    'conformance/levels': {'dependencies': model_dep},
    'unit/maths': {'suite': 'program', 'dependencies': model_dep},
    'unit/model': {'suite': 'readers', 'dependencies': model_dep},
    'unit/stage': {'dependencies': model_dep},
    'unit/scaler': {'suite': 'program', 'dependencies': app_dep},
  }
  foreach path : ['unit/chores', 'unit/controls', 'unit/indoors', 'unit/on_foot', 'unit/walks']
    programs += {
      path: {
        'suite': 'program',
        'sources': 'support/driver.c',
        'dependencies': app_dep,
        'c_args': '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
      },
    }
  endforeach
endif

foreach path, extra : programs
  name = path.split('/')[1]
  test(
    name,
    executable(
      name,
      path + '.c',
      extra.get('sources', []),
      c_args: extra.get('c_args', []),
      link_args: extra.get('link_args', []),
      dependencies: [support_dep, extra.get('dependencies', [])],
      build_by_default: false,
    ),
    suite: extra.get('suite', 'library'),
    env: extra.get('env', []),
    depends: with_model ? helper : [],
    priority: name in ['identity', 'light', 'memory'] ? 1 : 0, # the slowest under sanitizers
    timeout: 600,
  )
endforeach

# The system's Python comes first, for that is where a distribution puts pytest, NumPy and Pillow.
python = find_program('/usr/bin/python3', 'python3', required: false)
if get_option('app') and python.found()
  # Each file's suite. The sanitizers cannot run those that build programs of their own.
  scripts = {
    'compat/test_released': 'packaging',
    'e2e/test_bench': 'program',
    'e2e/test_cad': 'readers',
    'e2e/test_clouds': 'readers',
    'e2e/test_command_line': 'program',
    'e2e/test_formats': 'readers',
    'e2e/test_framing': 'program',
    'e2e/test_gltf': 'readers',
    'e2e/test_installation': 'packaging',
    'e2e/test_lamps': 'program',
    'e2e/test_lod': 'program',
    'e2e/test_materials': 'readers',
    'e2e/test_microscope': 'program',
    'e2e/test_outputs': 'program',
    'e2e/test_overlays': 'program',
    'e2e/test_own_code': 'packaging',
    'e2e/test_readers': 'readers',
    'e2e/test_real_world': 'readers',
    'e2e/test_rigs': 'readers',
    'e2e/test_rooms': 'program',
    'e2e/test_samples': 'readers',
    'e2e/test_splats': 'readers',
    'e2e/test_stress': 'packaging',
    'e2e/test_terminal': 'program',
    'e2e/test_texture_files': 'readers',
    'e2e/test_viewing': 'program',
    'e2e/test_window': 'program',
    'e2e/test_window_models': 'program',
    'e2e/test_window_tools': 'program',
  }
  if python_package.length() > 0
    scripts += {'e2e/test_labels': 'packaging', 'e2e/test_python': 'packaging', 'e2e/test_scenes': 'packaging'}
  endif
  address = executable('address', 'compat/address.c', dependencies: app_dep, build_by_default: false)
  needed = {'python': python_package, 'scenes': python_package, 'released': [python_package, address]}
  foreach path, suite : scripts
    name = path.split('/test_')[1]
    test(
      name,
      python,
      args: ['-B', '-m', 'pytest', '-q', '-rs', '-p', 'no:cacheprovider', files(path + '.py')],
      env: {
        'ADJUGATE': program.full_path(),
        'ADJUGATE_BUILD': meson.project_build_root(),
        'PYTHONPATH': meson.project_build_root() / 'renderer/python',
      },
      depends: [program, helper, libadjugate.get_shared_lib(), libadjugate_model, needed.get(name, [])],
      suite: suite,
      priority: name in ['window', 'python'] ? 2 : 1,
      timeout: 900,
    )
  endforeach
endif
