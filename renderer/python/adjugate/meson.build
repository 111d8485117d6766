if (meson.is_cross_build() and not get_option('wheel')) or meson.is_subproject()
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
  '../appearance.c',
  '../binding.c',
  '../models.c',
  '../module.c',
  '../pictures.c',
  '../requests.c',
  '../scenes.c',
  '../mujoco_renderer/assets.c',
  '../mujoco_renderer/cameras.c',
  '../mujoco_renderer/cube_map.c',
  '../mujoco_renderer/fixed_function.c',
  '../mujoco_renderer/frames.c',
  '../mujoco_renderer/functions.c',
  '../mujoco_renderer/lamps.c',
  '../mujoco_renderer/mapping.c',
  '../mujoco_renderer/pieces.c',
  '../mujoco_renderer/scene.c',
  '../mujoco_renderer/sky.c',
  '../triangles.c',
  # The first lets the shader's loops be vectorized, and changes no result. scripts/wheel builds across, and
  # scripts/peers loads the tests' module into a newer Python.
  c_args: ['-fno-trapping-math'] + (meson.is_cross_build() or not get_option('wheel') ? ['-DFOR_ANY_PYTHON'] : []),
  include_directories: private_headers,
  dependencies: [model_dep, keywords_dep, python_headers],
  gnu_symbol_visibility: 'hidden',
  build_by_default: get_option('wheel'),
  install: get_option('wheel'),
  subdir: 'adjugate',
)
alias_target('python', python_package)

python_files = [
  '__init__.py',
  '_arrays.py',
  '_faces.py',
  '_lights.py',
  '_material.py',
  '_model.py',
  '_mujoco_install.py',
  '_mujoco_layout.py',
  '_mujoco_meshes.py',
  '_mujoco_version.py',
  '_mujoco_view.py',
  '_native.pyi',
  '_parts.py',
  '_picture.py',
  '_render.py',
  '_request.py',
  '_scene.py',
  'mujoco.py',
  'py.typed',
  'shapes.py',
]
foreach name : python_files
  if get_option('wheel')
    python.install_sources(name, pure: false, subdir: 'adjugate')
  else
    configure_file(input: name, output: name, copy: true)
  endif
endforeach
