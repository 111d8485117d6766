app_sources = files(
  '../renderer/model/base/arena.c',
  '../renderer/model/read/assimp/child.c',
  '../renderer/model/read/companions.c',
  '../renderer/model/base/failure.c',
  '../renderer/model/base/files.c',
  '../renderer/model/base/maths.c',
  '../renderer/model/write/output.c',
  '../renderer/model/base/system.c',
  '../renderer/model/base/text.c',
  'commands/bench.c',
  'commands/bench_report.c',
  '../renderer/model/write/picture.c',
  'commands/info.c',
  'commands/progress.c',
  'commands/render.c',
  'commands/render_plan.c',
  '../renderer/model/write/images.c',
  'commands/json.c',
  'commands/names.c',
  'commands/video.c',
  '../renderer/model/read/assimp/complete.c',
  '../renderer/model/read/assimp/assimp.c',
  '../renderer/model/read/assimp/tidy.c',
  '../renderer/model/read/gltf/accessors.c',
  '../renderer/model/read/gltf/animations.c',
  '../renderer/model/read/gltf/attachments.c',
  '../renderer/model/read/gltf/buffers.c',
  '../renderer/model/read/gltf/document.c',
  '../renderer/model/read/gltf/gltf.c',
  '../renderer/model/read/gltf/materials.c',
  '../renderer/model/read/gltf/meshes.c',
  '../renderer/model/read/gltf/nodes.c',
  '../renderer/model/read/image/codecs.c',
  '../renderer/model/read/image/hdr.c',
  '../renderer/model/read/image/image.c',
  '../renderer/model/read/import.c',
  '../renderer/model/read/stl.c',
  '../renderer/model/read/weld.c',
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
  '../renderer/model/scene/animation.c',
  'scenes/builtin.c',
  'scenes/hall.c',
  'scenes/koi.c',
  'scenes/lessons.c',
  'scenes/masonry.c',
  'scenes/noise.c',
  'scenes/ornaments.c',
  'scenes/patterns.c',
  'scenes/shapes.c',
  'scenes/showcase.c',
  'scenes/stress.c',
  'scenes/terrace.c',
  '../renderer/model/stage/camera.c',
  '../renderer/model/read/finish.c',
  '../renderer/model/read/loader.c',
  '../renderer/model/scene/measure.c',
  '../renderer/model/scene/pose.c',
  '../renderer/model/scene/scene.c',
  '../renderer/model/stage/surroundings.c',
  '../renderer/model/stage/compose.c',
  '../renderer/model/stage/framing.c',
  'view/picture.c',
  '../renderer/model/stage/dressing.c',
  '../renderer/model/stage/surfaces.c',
  '../renderer/model/stage/stage.c',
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
    '../renderer/model/read/assimp/helper/main.c',
    '../renderer/model/read/assimp/helper/convert.c',
    '../renderer/model/read/assimp/helper/animations.c',
    '../renderer/model/read/assimp/helper/materials.c',
    '../renderer/model/read/assimp/helper/meshes.c',
  )
  app_dependencies += assimp
  app_args += '-DHAVE_ASSIMP'
endif

draco = dependency('draco', required: get_option('draco'), include_type: 'system')
if draco.found() and add_languages('cpp', required: get_option('draco'), native: false)
  app_sources += files('../renderer/model/read/gltf/draco.cpp')
  app_dependencies += draco
  app_args += '-DHAVE_DRACO'
endif

# Everything but main(), so that the tests, fuzzers and the llvmpipe peer can link it.
app_dep = declare_dependency(
  link_with: static_library('app', app_sources, c_args: app_args, include_directories: private_headers, dependencies: app_dependencies),
  include_directories: [include_directories('.'), private_headers],
  compile_args: app_args,
  dependencies: app_dependencies,
)

program = executable('adjugate', 'main.c', dependencies: app_dep, install: true)
