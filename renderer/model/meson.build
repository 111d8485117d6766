model_sources = files(
  'base/arena.c',
  'base/array.c',
  'base/files.c',
  'base/maths.c',
  'base/parallel.c',
  'base/system_@0@.c'.format(platform),
  'base/text.c',
  'base/work.c',
  'levels/attribute_error.c',
  'levels/coarsen.c',
  'levels/grouping.c',
  'levels/hierarchy.c',
  'levels/locate.c',
  'levels/model_levels.c',
  'levels/piece.c',
  'levels/region.c',
  'levels/resample.c',
  'levels/simplify.c',
  'levels/thin_points.c',
  'read/arrays.c',
  'read/finish.c',
  'read/format_table.c',
  'read/formats/cad/cad.c',
  'read/formats/cloud/las.c',
  'read/formats/cloud/las_projection.c',
  'read/formats/cloud/pcd.c',
  'read/formats/collada/clips.c',
  'read/formats/collada/collada.c',
  'read/formats/collada/controllers.c',
  'read/formats/collada/document.c',
  'read/formats/collada/effects.c',
  'read/formats/collada/geometry.c',
  'read/formats/collada/sources.c',
  'read/formats/collada/transforms.c',
  'read/formats/fbx/curves.c',
  'read/formats/fbx/fbx.c',
  'read/formats/fbx/materials.c',
  'read/formats/fbx/meshes.c',
  'read/formats/fbx/models.c',
  'read/formats/fbx/objects.c',
  'read/formats/fbx/records.c',
  'read/formats/fbx/takes.c',
  'read/formats/gltf/accessors.c',
  'read/formats/gltf/animations.c',
  'read/formats/gltf/attachments.c',
  'read/formats/gltf/buffers.c',
  'read/formats/gltf/document.c',
  'read/formats/gltf/gltf.c',
  'read/formats/gltf/materials.c',
  'read/formats/gltf/meshes.c',
  'read/formats/gltf/meshopt.c',
  'read/formats/gltf/nodes.c',
  'read/formats/gltf/pointers.c',
  'read/formats/gltf/properties.c',
  'read/formats/gltf/splats.c',
  'read/formats/gltf/variants.c',
  'read/formats/obj/convert_mtl.c',
  'read/formats/obj/mtl.c',
  'read/formats/obj/obj.c',
  'read/formats/obj/objects.c',
  'read/formats/obj/statements.c',
  'read/formats/off.c',
  'read/formats/ply.c',
  'read/formats/point_list.c',
  'read/formats/splats/cloud.c',
  'read/formats/splats/ply_splats.c',
  'read/formats/splats/sog.c',
  'read/formats/splats/splat.c',
  'read/formats/splats/spz.c',
  'read/formats/stl.c',
  'read/formats/threemf/package.c',
  'read/formats/threemf/slicers.c',
  'read/formats/threemf/subdivision.c',
  'read/formats/threemf/surface.c',
  'read/formats/threemf/threemf.c',
  'read/load.c',
  'read/shared/companions.c',
  'read/shared/containers.c',
  'read/shared/image/basis_lz.c',
  'read/shared/image/bc7.c',
  'read/shared/image/codecs.c',
  'read/shared/image/dds.c',
  'read/shared/image/exr.c',
  'read/shared/image/gpu_texels.c',
  'read/shared/image/hdr.c',
  'read/shared/image/image.c',
  'read/shared/image/ktx2.c',
  'read/shared/image/layers.c',
  'read/shared/image/legacy.c',
  'read/shared/image/recipes.c',
  'read/shared/image/textures.c',
  'read/shared/image/tiff.c',
  'read/shared/image/uastc.c',
  'read/shared/loader.c',
  'read/shared/loose_material.c',
  'read/shared/name_index.c',
  'read/shared/packing.c',
  'read/shared/rig/affine.c',
  'read/shared/rig/baking.c',
  'read/shared/rig/curve.c',
  'read/shared/rig/deformation.c',
  'read/shared/soup/ears.c',
  'read/shared/soup/holes.c',
  'read/shared/soup/parts.c',
  'read/shared/soup/polygons.c',
  'read/shared/soup/smooth.c',
  'read/shared/soup/twins.c',
  'read/shared/table/mesh.c',
  'read/shared/table/named_columns.c',
  'read/shared/table/table.c',
  'read/shared/table/vertices.c',
  'read/shared/tangents.c',
  'read/shared/text/number_list.c',
  'read/shared/text/pieces.c',
  'read/shared/text/scan.c',
  'read/shared/weld.c',
  'read/shared/xml.c',
  'read/shared/zstandard.c',
  'read/solids.c',
  'scene/animated_fields.c',
  'scene/animation.c',
  'scene/light_strength.c',
  'scene/measure.c',
  'scene/model.c',
  'scene/pose.c',
  'scene/scenery.c',
  'scene/strays.c',
  'shape/creases.c',
  'shape/edges.c',
  'shape/fill.c',
  'shape/halve.c',
  'shape/measures.c',
  'shape/outline_features.c',
  'shape/section.c',
  'shape/surface.c',
  'compose/barycentrics.c',
  'compose/bounce.c',
  'compose/camera.c',
  'compose/caps.c',
  'compose/check.c',
  'compose/distortion.c',
  'compose/drawing_aids.c',
  'compose/edge_lines.c',
  'compose/exposure.c',
  'compose/flow.c',
  'compose/focus.c',
  'compose/framing.c',
  'compose/grid.c',
  'compose/instances.c',
  'compose/lights.c',
  'compose/look.c',
  'compose/posture.c',
  'compose/primitives.c',
  'compose/queries.c',
  'compose/render.c',
  'compose/room.c',
  'compose/shapes.c',
  'compose/composer.c',
  'compose/subject.c',
  'compose/surfaces.c',
  'compose/surroundings.c',
  'compose/underlay.c',
  'compose/walls.c',
  'write/exr.c',
  'write/images.c',
  'write/output.c',
  'write/picture.c',
)

# Debian ships meshoptimizer with a CMake configuration only.
meshoptimizer = dependency('meshoptimizer', method: 'pkg-config', required: false, include_type: 'system')
if not meshoptimizer.found()
  meshoptimizer = cc.find_library('meshoptimizer', has_headers: 'meshoptimizer.h')
endif
model_dependencies = [libm, threads, meshoptimizer]
if host_machine.system() == 'darwin'
  model_dependencies += declare_dependency(link_args: '-liconv')
elif not windows and not web
  model_dependencies += [cc.find_library('dl', required: false), dependency('iconv')]
endif
foreach name : ['cglm', 'jansson', 'libpng', 'libjpeg', 'libwebp', 'zlib', 'libzip', 'expat']
  model_dependencies += dependency(name, include_type: 'system')
endforeach
model_args = []

# Debian builds stb into a library. Other systems have only its header, or not even that.
stb = dependency('stb', required: false, include_type: 'system')
if cc.has_header('stb_image.h', dependencies: stb)
  model_dependencies += stb
  model_args += ['-DHAVE_STB'] + (cc.has_function('stbi_info', dependencies: stb) ? [] : ['-DSTB_IMAGE_IMPLEMENTATION'])
endif

exr = dependency('OpenEXR', version: '>=3.1', required: get_option('exr'), include_type: 'system')
if exr.found()
  model_dependencies += exr
  model_args += '-DHAVE_EXR'
endif

foreach name, macro : {'libtiff-4': '-DHAVE_TIFF', 'libzstd': '-DHAVE_ZSTD'}
  codec = dependency(name, version: name == 'libtiff-4' ? '>=4.5' : [], required: false, include_type: 'system')
  if codec.found()
    model_dependencies += codec
    model_args += macro
  endif
endforeach

laszip = cc.find_library('laszip', has_headers: 'laszip/laszip_api.h', required: get_option('laszip'))
if laszip.found() and add_languages('cpp', required: get_option('laszip'), native: false)
  model_sources += files('read/formats/cloud/laz.cpp')
  model_dependencies += laszip
  model_args += '-DHAVE_LASZIP'
endif

draco = dependency('draco', required: get_option('draco'), include_type: 'system')
if draco.found() and add_languages('cpp', required: get_option('draco'), native: false)
  model_sources += files('read/formats/gltf/draco.cpp')
  model_dependencies += draco
  model_args += '-DHAVE_DRACO'
endif

# Where the helper may be: beside the code, where it is installed from a program or a library, and
# in a build tree.
helper_folder = get_option('libexecdir') / 'adjugate'
helper_places = ['.', '..' / helper_folder, '../..' / helper_folder, '../renderer/model', '../../model']
helper_places += meson.is_subproject() ? meson.current_build_dir() : get_option('prefix') / helper_folder
model_args += '-DHELPER_PLACES="@0@"'.format('","'.join(helper_places))

assimp = dependency('assimp', required: get_option('assimp'), include_type: 'system')
model_args += assimp.found() ? ['-DHAVE_ASSIMP'] : []
model_sources += assimp.found() ? files('read/formats/assimp/assimp.c') : files('read/formats/assimp/absent.c')

# Open CASCADE has no pkg-config file, and its CMake one asks for all its modules. Version 7.8 renamed some libraries.
cad_libraries = []
cad_headers = []
foreach prefix : windows or web ? [] : [get_option('prefix'), '/usr', '/usr/local', '/opt/homebrew']
  if cad_headers.length() == 0 and import('fs').exists(prefix / 'include/opencascade/RWMesh_FaceIterator.hxx')
    cad_headers = ['-isystem', prefix / 'include/opencascade']
  endif
endforeach
has_cad = get_option('cad').require(cad_headers.length() > 0, error_message: 'run scripts/setup cad').allowed()
if has_cad and add_languages('cpp', native: false)
  names = ['TKernel', 'TKMath', 'TKG2d', 'TKG3d', 'TKGeomBase', 'TKBRep', 'TKTopAlgo', 'TKMesh', 'TKLCAF', 'TKXCAF', 'TKRWMesh', 'TKXSBase']
  names += cc.find_library('TKDESTEP', required: false).found() ? ['TKDESTEP', 'TKDEIGES'] : ['TKXDESTEP', 'TKXDEIGES', 'TKSTEP', 'TKSTEPBase', 'TKIGES']
  foreach name : names
    cad_libraries += cc.find_library(name)
  endforeach
  model_args += '-DHAVE_CAD'
endif
model_sources += assimp.found() or has_cad ? files('read/shared/helper/child.c', 'read/shared/helper/conversion.c') : []

# The tests and the program link this one, with every symbol. It is linked whole, so that a name
# which the program also uses is an error.
model_objects = static_library(
  'model',
  model_sources,
  c_args: model_args,
  c_pch: '../precompiled/system_headers.h',
  include_directories: [public_headers, private_headers],
  dependencies: model_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
model_dep = declare_dependency(link_whole: model_objects, dependencies: [adjugate_dep, model_dependencies])

helper = []
if web
  subdir_done()
endif

libadjugate_model = shared_library(
  'adjugate-model',
  platform_sources,
  include_directories: public_headers,
  gnu_symbol_visibility: 'hidden',
  link_whole: model_objects,
  link_with: libadjugate.get_shared_lib(),
  dependencies: model_dependencies,
  version: meson.project_version(),
  soversion: 1,
  install: installs,
)
meson.override_dependency(
  'adjugate-model',
  declare_dependency(include_directories: public_headers, link_with: [libadjugate_model, libadjugate.get_shared_lib()]),
)

helper_sources = files('read/shared/helper/glb.c', 'read/shared/helper/parent.c')
helper_install_folder = get_option('wheel') ? python.get_install_dir(pure: false) / 'adjugate' : helper_folder
if has_cad
  helper += executable(
    'adjugate-import-cad',
    'read/formats/cad/helper/main.cpp',
    'read/formats/cad/helper/shapes.cpp',
    helper_sources,
    cpp_args: cad_headers,
    override_options: ['cpp_std=c++17'],
    include_directories: private_headers,
    dependencies: [model_dep, cad_libraries],
    install: not meson.is_subproject(),
    install_dir: helper_install_folder,
  )
endif

if assimp.found()
  helper += executable(
    'adjugate-import',
    'read/formats/assimp/helper/animations.c',
    'read/formats/assimp/helper/convert.c',
    'read/formats/assimp/helper/main.c',
    'read/formats/assimp/helper/materials.c',
    'read/formats/assimp/helper/meshes.c',
    helper_sources,
    include_directories: private_headers,
    dependencies: [model_dep, assimp],
    install: not meson.is_subproject(),
    install_dir: helper_install_folder,
  )
endif

if installs
  install_headers('../include/adjugate_model.h')
  import('pkgconfig').generate(
    name: 'adjugate-model',
    description: 'Loads, frames, lights and renders 3D models with no GPU',
    libraries: ['-L${libdir}', '-ladjugate-model'],
    requires: 'adjugate',
  )
endif
