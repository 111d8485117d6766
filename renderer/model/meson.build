model_sources = files(
  'base/arena.c',
  'base/array.c',
  'base/files.c',
  'base/maths.c',
  'base/parallel.c',
  'base/system_@0@.c'.format(platform),
  'base/text.c',
  'read/arrays.c',
  'read/cad/cad.c',
  'read/cloud/las.c',
  'read/cloud/pcd.c',
  'read/collada/clips.c',
  'read/collada/collada.c',
  'read/collada/controllers.c',
  'read/collada/document.c',
  'read/collada/effects.c',
  'read/collada/geometry.c',
  'read/collada/sources.c',
  'read/collada/transforms.c',
  'read/companions.c',
  'read/containers.c',
  'read/fbx/curves.c',
  'read/fbx/fbx.c',
  'read/fbx/materials.c',
  'read/fbx/meshes.c',
  'read/fbx/models.c',
  'read/fbx/objects.c',
  'read/fbx/records.c',
  'read/fbx/takes.c',
  'read/finish.c',
  'read/formats.c',
  'read/gltf/accessors.c',
  'read/gltf/animations.c',
  'read/gltf/attachments.c',
  'read/gltf/buffers.c',
  'read/gltf/document.c',
  'read/gltf/gltf.c',
  'read/gltf/materials.c',
  'read/gltf/meshes.c',
  'read/gltf/meshopt.c',
  'read/gltf/nodes.c',
  'read/gltf/pointers.c',
  'read/gltf/properties.c',
  'read/gltf/splats.c',
  'read/gltf/variants.c',
  'read/image/basis_lz.c',
  'read/image/bc7.c',
  'read/image/codecs.c',
  'read/image/dds.c',
  'read/image/hdr.c',
  'read/image/image.c',
  'read/image/ktx2.c',
  'read/image/layers.c',
  'read/image/legacy.c',
  'read/image/recipes.c',
  'read/image/textures.c',
  'read/image/tiff.c',
  'read/image/uastc.c',
  'read/load.c',
  'read/loader.c',
  'read/loose_material.c',
  'read/name_index.c',
  'read/obj/convert_mtl.c',
  'read/obj/mtl.c',
  'read/obj/obj.c',
  'read/obj/objects.c',
  'read/obj/statements.c',
  'read/off.c',
  'read/packing.c',
  'read/ply.c',
  'read/point_list.c',
  'read/rig/affine.c',
  'read/rig/baking.c',
  'read/rig/curve.c',
  'read/rig/deformation.c',
  'read/soup/ears.c',
  'read/soup/holes.c',
  'read/soup/parts.c',
  'read/soup/polygons.c',
  'read/soup/smooth.c',
  'read/soup/twins.c',
  'read/solids.c',
  'read/splats/cloud.c',
  'read/splats/ply_splats.c',
  'read/splats/splat.c',
  'read/splats/spz.c',
  'read/stl.c',
  'read/table/mesh.c',
  'read/table/named_columns.c',
  'read/table/table.c',
  'read/table/vertices.c',
  'read/tangents.c',
  'read/text/number_list.c',
  'read/text/pieces.c',
  'read/text/scan.c',
  'read/threemf/package.c',
  'read/threemf/slicers.c',
  'read/threemf/subdivision.c',
  'read/threemf/surface.c',
  'read/threemf/threemf.c',
  'read/threemf/xml.c',
  'read/weld.c',
  'read/zstandard.c',
  'scene/animated_fields.c',
  'scene/animation.c',
  'scene/measure.c',
  'scene/model.c',
  'scene/pose.c',
  'scene/strays.c',
  'shape/creases.c',
  'shape/edges.c',
  'shape/fill.c',
  'shape/measures.c',
  'shape/section.c',
  'shape/surface.c',
  'stage/camera.c',
  'stage/caps.c',
  'stage/check.c',
  'stage/distortion.c',
  'stage/drawing_aids.c',
  'stage/edge_lines.c',
  'stage/exposure.c',
  'stage/flow.c',
  'stage/focus.c',
  'stage/framing.c',
  'stage/grid.c',
  'stage/instances.c',
  'stage/lights.c',
  'stage/look.c',
  'stage/posture.c',
  'stage/render.c',
  'stage/shapes.c',
  'stage/stage.c',
  'stage/subject.c',
  'stage/surfaces.c',
  'stage/surroundings.c',
  'stage/underlay.c',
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
  model_sources += files('read/cloud/laz.cpp')
  model_dependencies += laszip
  model_args += '-DHAVE_LASZIP'
endif

draco = dependency('draco', required: get_option('draco'), include_type: 'system')
if draco.found() and add_languages('cpp', required: get_option('draco'), native: false)
  model_sources += files('read/gltf/draco.cpp')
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
model_sources += assimp.found() ? files('read/assimp/assimp.c') : files('read/assimp/absent.c')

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
  names += cc.find_library('TKDESTEP', required: false).found() ? ['TKDESTEP', 'TKDEIGES'] : ['TKXDESTEP', 'TKXDEIGES', 'TKSTEP', 'TKIGES']
  foreach name : names
    cad_libraries += cc.find_library(name)
  endforeach
  model_args += '-DHAVE_CAD'
endif
model_sources += assimp.found() or has_cad ? files('read/helper/child.c', 'read/helper/conversion.c') : []

# The tests and the program link this one, with every symbol. It is linked whole, so that a name
# which the program also uses is an error.
model_objects = static_library(
  'model',
  model_sources,
  c_args: model_args,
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

helper_sources = files('read/helper/glb.c', 'read/helper/parent.c')
helper_install_folder = get_option('wheel') ? python.get_install_dir(pure: false) / 'adjugate' : helper_folder
if has_cad
  helper += executable(
    'adjugate-import-cad',
    'read/cad/helper/main.cpp',
    'read/cad/helper/shapes.cpp',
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
    'read/assimp/helper/animations.c',
    'read/assimp/helper/convert.c',
    'read/assimp/helper/main.c',
    'read/assimp/helper/materials.c',
    'read/assimp/helper/meshes.c',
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
