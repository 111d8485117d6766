# Edge equations rely on integers wrapping, and vectors are loaded as either floats or integers.
renderer_args = ['-fwrapv', '-fno-strict-aliasing']

instruction_sets = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  avx2 = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
  # GCC cannot align Windows's stack for wide vectors, so the assembler makes their moves unaligned.
  avx2 += windows ? ['-Wa,-muse-unaligned-vector-move'] : []
  instruction_sets += {
    'avx2': avx2,
    'avx512': avx2 + ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vl'] + cc.get_supported_arguments('-mevex512'),
  }
elif host_machine.cpu_family() == 'aarch64'
  instruction_sets += {'neon': []}
elif web
  # Only here: with it, Clang 14 never finishes vectorizing some ordinary code.
  instruction_sets += {'portable': ['-msimd128']}
endif

if get_option('emulate_avx512')
  emulation = ['-DADJ_BUILD_AVX512', '-Wno-psabi', '-isystem', meson.project_source_root() / 'tests/emulation']
  instruction_sets += {'portable': emulation}
endif

if get_option('instruction_sets') == 'best' and not meson.is_cross_build()
  best = instruction_sets.has_key('neon') ? 'neon' : 'portable'
  foreach name : instruction_sets.has_key('avx2') ? ['avx2', 'avx512'] : []
    macro = name == 'avx2' ? '__AVX2__' : '__AVX512BW__'
    best = cc.get_define(macro, args: '-march=native') != '' ? name : best
  endforeach
  instruction_sets = {best: instruction_sets[best]}
endif

kernel_objects = []
built = configuration_data()
foreach name, flags : instruction_sets
  built.set('HAVE_' + name.to_upper(), true)
  kernel_objects += static_library(
    'kernels_' + name,
    'frame/kernels.c',
    c_args: renderer_args + flags + ['-DADJ_BUILD_' + name.to_upper(), '-DADJ_KERNELS=adj_kernels_' + name],
    include_directories: [public_headers, private_headers],
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ).extract_all_objects(recursive: false)
endforeach

configure_file(output: 'built_kernels.h', configuration: built)

core_sources = platform_sources + files(
  'base/buffer.c',
  'base/cpu.c',
  'base/elementary.c',
  'base/error.c',
  'base/matrix.c',
  'base/platform_@0@.c'.format(platform),
  'base/pool.c',
  'base/sort.c',
  'debug/exact_sample.c',
  'debug/history.c',
  'debug/inspect.c',
  'frame/check.c',
  'frame/begin_frame.c',
  'frame/fill_probes.c',
  'frame/frame.c',
  'frame/index_lights.c',
  'frame/instruction_sets.c',
  'frame/lifetime.c',
  'frame/passes.c',
  'frame/refinement.c',
  'frame/shader_services.c',
  'frame/shadow_aim.c',
  'frame/show_pass.c',
  'frame/signature.c',
  'geometry/prepare.c',
  'objects/albedo.c',
  'objects/cluster_bounds.c',
  'objects/combine.c',
  'objects/copy_cluster.c',
  'objects/find_patches.c',
  'objects/key_light.c',
  'objects/lit_cells.c',
  'objects/make_environment.c',
  'objects/make_levels.c',
  'objects/make_mesh.c',
  'objects/make_texture.c',
  'objects/mipmap.c',
  'objects/panorama.c',
  'objects/partition.c',
  'objects/primitive_kinds.c',
  'objects/read_mesh.c',
  'objects/splat_channels.c',
  'objects/turn_environment.c',
  'passes/aim_probe_rays.c',
  'passes/bundle_directions.c',
  'passes/choose_lamps.c',
  'passes/contact_shadow.c',
  'passes/draw_lamps.c',
  'passes/kept_tiles.c',
  'passes/render_region.c',
  'passes/screen_bounds.c',
  'passes/views.c',
  'pipeline/draw_list.c',
  'pipeline/jobs.c',
  'pipeline/run_pass.c',
  'probes/make_probes.c',
  'probes/read_probes.c',
  'probes/resolve.c',
  'raster/exact.c',
  'raster/far.c',
  'raster/spans.c',
)

core_library = {
  'sources': core_sources,
  'objects': kernel_objects,
  'c_args': renderer_args,
  'include_directories': [public_headers, private_headers],
  'dependencies': [libm, threads],
  'gnu_symbol_visibility': 'hidden',
}
if web
  static_core = static_library('adjugate', kwargs: core_library)
else
  libadjugate = both_libraries('adjugate', kwargs: core_library, version: meson.project_version(), soversion: 1, install: installs)
  static_core = libadjugate.get_static_lib()
endif

reference_source = files('raster/reference.c')

adjugate_dep = declare_dependency(
  include_directories: public_headers,
  link_with: static_core,
  dependencies: [libm, threads],
)
meson.override_dependency('adjugate', adjugate_dep)

if installs
  install_headers('../include/adjugate.h', '../include/adjugate_debug.h')
  import('pkgconfig').generate(libadjugate, description: 'A real-time 3D renderer that needs no GPU')
endif
