app_sources = files(
  'base/arena.c',
  'base/child.c',
  'base/companions.c',
  'base/failure.c',
  'base/files.c',
  'base/maths.c',
  'base/output.c',
  'base/system.c',
  'base/text.c',
  'commands/bench.c',
  'commands/bench_report.c',
  'commands/datasets.c',
  'commands/info.c',
  'commands/progress.c',
  'commands/render.c',
  'commands/render_plan.c',
  'export/images.c',
  'export/json.c',
  'export/names.c',
  'export/video.c',
  'import/assimp/complete.c',
  'import/assimp/parent.c',
  'import/assimp/tidy.c',
  'import/gltf/accessors.c',
  'import/gltf/animations.c',
  'import/gltf/attachments.c',
  'import/gltf/buffers.c',
  'import/gltf/document.c',
  'import/gltf/gltf.c',
  'import/gltf/materials.c',
  'import/gltf/meshes.c',
  'import/gltf/nodes.c',
  'import/codecs.c',
  'import/hdr.c',
  'import/image.c',
  'import/import.c',
  'import/stl.c',
  'import/weld.c',
  'options/help.c',
  'options/parse.c',
  'options/suggestion.c',
  'options/table.c',
  'options/values.c',
  'overlay/canvas.c',
  'overlay/hierarchy.c',
  'overlay/inspector.c',
  'overlay/overlays.c',
  'overlay/panel.c',
  'overlay/pixels.c',
  'overlay/stats.c',
  'overlay/steps.c',
  'overlay/study.c',
  'overlay/typeface.c',
  'scene/animation.c',
  'scene/builtin/builtin.c',
  'scene/builtin/hall.c',
  'scene/builtin/koi.c',
  'scene/builtin/lessons.c',
  'scene/builtin/masonry.c',
  'scene/builtin/noise.c',
  'scene/builtin/ornaments.c',
  'scene/builtin/patterns.c',
  'scene/builtin/shapes.c',
  'scene/builtin/showcase.c',
  'scene/builtin/stress.c',
  'scene/builtin/terrace.c',
  'scene/camera.c',
  'scene/finish.c',
  'scene/loader.c',
  'scene/measure.c',
  'scene/pose.c',
  'scene/scene.c',
  'scene/surroundings.c',
  'view/compose.c',
  'view/framing.c',
  'view/picture.c',
  'view/staging.c',
  'view/surfaces.c',
  'view/viewer.c',
  'window/actions.c',
  'window/display.c',
  'window/handles.c',
  'window/keys.c',
  'window/loading.c',
  'window/scaler.c',
  'window/screenshot.c',
  'window/steering.c',
  'window/window.c',
)

# Debian ships meshoptimizer with a CMake configuration only.
app_dependencies = [adjugate_dep, cc.find_library('meshoptimizer', has_headers: 'meshoptimizer.h')]
foreach name : ['sdl2', 'SDL2_image', 'SDL2_ttf', 'fontconfig', 'cglm', 'jansson', 'libpng', 'libjpeg', 'stb']
  app_dependencies += dependency(name, include_type: 'system')
endforeach
app_args = []

assimp = dependency('assimp', required: get_option('assimp'), include_type: 'system')
if assimp.found()
  app_sources += files(
    'import/assimp/child.c',
    'import/assimp/convert.c',
    'import/assimp/convert_animations.c',
    'import/assimp/convert_materials.c',
    'import/assimp/convert_meshes.c',
  )
  app_dependencies += assimp
  app_args += '-DHAVE_ASSIMP'
endif

draco = dependency('draco', required: get_option('draco'), include_type: 'system')
if draco.found() and add_languages('cpp', required: get_option('draco'), native: false)
  app_sources += files('import/gltf/draco.cpp')
  app_dependencies += draco
  app_args += '-DHAVE_DRACO'
endif

# Everything but main(), so that the tests, fuzzers and the llvmpipe peer can link it.
app_dep = declare_dependency(
  link_with: static_library('app', app_sources, c_args: app_args, dependencies: app_dependencies),
  include_directories: include_directories('.'),
  compile_args: app_args,
  dependencies: app_dependencies,
)

program = executable('adjugate', 'main.c', dependencies: app_dep, install: true)
