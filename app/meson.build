command_sources = files(
  'base/font_@0@.c'.format(web ? 'web' : platform),
  'base/system_@0@.c'.format(platform),
  'base/folder_walk.c',
  'base/keys.c',
  'base/messages.c',
  'base/statistics.c',
  'base/text_buffer.c',
  'base/text_pool.c',
  'settings/choices.c',
  'scenes/atrium.c',
  'scenes/billion.c',
  'scenes/build.c',
  'scenes/catalogue.c',
  'scenes/cherry_tree.c',
  'scenes/finishes.c',
  'scenes/hall.c',
  'scenes/koi.c',
  'scenes/lessons.c',
  'scenes/masonry.c',
  'scenes/noise.c',
  'scenes/ornaments.c',
  'scenes/pagoda.c',
  'scenes/patterns.c',
  'scenes/school.c',
  'scenes/set.c',
  'scenes/shapes.c',
  'scenes/showcase.c',
  'scenes/stress.c',
  'scenes/terrace.c',
  'overlay/box_outlines.c',
  'overlay/canvas.c',
  'overlay/channels.c',
  'overlay/close_up.c',
  'overlay/debug_report.c',
  'overlay/differences.c',
  'overlay/draw.c',
  'overlay/halfplanes.c',
  'overlay/hierarchy.c',
  'overlay/inspector.c',
  'overlay/magnifier.c',
  'overlay/measurements.c',
  'overlay/microscope.c',
  'overlay/model_marks.c',
  'overlay/panel.c',
  'overlay/pass_palette.c',
  'overlay/pixel_story.c',
  'overlay/pixels.c',
  'overlay/probe_balls.c',
  'overlay/shortcuts.c',
  'overlay/shown_pass.c',
  'overlay/side_view.c',
  'overlay/span_log.c',
  'overlay/stats.c',
  'overlay/steps.c',
  'overlay/table.c',
  'overlay/tested_corners.c',
  'overlay/timeline.c',
  'overlay/typeface.c',
  'own_code/found_pixels.c',
  'own_code/own_code.c',
  'own_code/source.c',
  'view/content.c',
  'view/hit.c',
  'view/picture.c',
  'view/range_finder.c',
  'view/sheet.c',
  'options/changes.c',
  'options/configuration.c',
  'options/help.c',
  'options/parse.c',
  'options/query.c',
  'options/table.c',
  'commands/gif.c',
  'commands/info.c',
  'commands/inspection.c',
  'commands/json.c',
  'commands/names.c',
  'commands/palette.c',
  'commands/progress.c',
  'commands/render.c',
  'commands/render_plan.c',
  'commands/saving.c',
  'commands/video.c',
  'commands/warnings.c',
  'commands/webp.c',
  'bench/bench.c',
  'bench/compare.c',
  'bench/earlier.c',
  'bench/measure.c',
  'bench/plot.c',
  'bench/reference.c',
  'bench/results.c',
  'bench/suite.c',
  'bench/tables.c',
  'bench/trace.c',
)
viewer_sources = files(
  'viewer/action_table.c',
  'viewer/actions.c',
  'viewer/address.c',
  'viewer/auto_scale.c',
  'viewer/camera_actions.c',
  'viewer/chores.c',
  'viewer/contents.c',
  'viewer/debug_actions.c',
  'viewer/file_list.c',
  'viewer/footing.c',
  'viewer/handles.c',
  'viewer/indoors.c',
  'viewer/input.c',
  'viewer/loading.c',
  'viewer/look_actions.c',
  'viewer/measuring.c',
  'viewer/menu.c',
  'viewer/missing_files.c',
  'viewer/mode_stack.c',
  'viewer/model_actions.c',
  'viewer/navigation.c',
  'viewer/notice.c',
  'viewer/part_actions.c',
  'viewer/picking.c',
  'viewer/pointer_actions.c',
  'viewer/refiner.c',
  'viewer/screenshot.c',
  'viewer/section_plane.c',
  'viewer/selection.c',
  'viewer/sliders.c',
  'viewer/snapping.c',
  'viewer/steering.c',
  'viewer/task.c',
  'viewer/tour.c',
  'viewer/turns.c',
  'viewer/typing.c',
  'viewer/view_state.c',
  'viewer/viewer_actions.c',
  'viewer/viewport.c',
  'viewer/walking.c',
  'panels/gizmo.c',
  'panels/grips.c',
  'panels/guides.c',
  'panels/session.c',
  'panels/side_panel.c',
  'panels/waiting.c',
)
window_sources = files(
  'window/display.c',
  'window/keyboard.c',
  'window/seatless.c',
  'window/timing.c',
  'window/wayland.c',
  'window/window.c',
  'window/x11.c',
)

app_dependencies = [model_dep, keywords_dep]
foreach name : ['freetype2', 'cglm', 'jansson'] + (windows or web ? [] : ['fontconfig'])
  app_dependencies += dependency(name, include_type: 'system')
endforeach
app_args = []

if windows or web
  command_sources += files('own_code/process_absent.c')
else
  headers = {}
  foreach name, path : {'ADJUGATE': '../renderer/include/adjugate.h', 'LESSON': '../docs/lessons/lesson.h'}
    headers += {name: import('fs').read(path).replace('\\', '\\\\').replace('"', '\\"').replace('\n', '\\n" "')}
  endforeach
  configure_file(input: 'own_code/lesson_headers.h.in', output: 'lesson_headers.h', configuration: headers)
  command_sources += files('own_code/compiler_posix.c', 'own_code/guard_posix.c')
  app_dependencies += cc.find_library('dl', required: false)
endif

gif = cc.find_library('gif', has_headers: 'gif_lib.h', required: false)
webp_mux = dependency('libwebpmux', required: false, include_type: 'system')
app_dependencies += [gif, webp_mux]
app_args += (gif.found() ? ['-DHAVE_GIF'] : []) + (webp_mux.found() ? ['-DHAVE_WEBP_MUX'] : [])

sdl = dependency('sdl2', version: '>=2.0.18', required: get_option('window'), include_type: 'system')
if sdl.found()
  app_dependencies += sdl
  # SDL's headers would bring in all of the compiler's intrinsics, which triples a file's time.
  app_args += ['-DHAVE_WINDOW', '-DSDL_DISABLE_IMMINTRIN_H']
  x11 = [dependency('x11', required: false, include_type: 'system'), dependency('xext', required: false, include_type: 'system')]
  if x11[0].found() and x11[1].found() and not windows
    app_dependencies += x11
    app_args += '-DHAVE_X11'
  endif
  wayland = dependency('wayland-client', required: false, include_type: 'system')
  protocols = dependency('wayland-protocols', required: false)
  scanner = find_program('wayland-scanner', required: false, native: true)
  if wayland.found() and protocols.found() and scanner.found()
    foreach kind, name : {'client-header': 'xdg-shell-client-protocol.h', 'private-code': 'xdg-shell.c'}
      window_sources += custom_target(
        name,
        input: protocols.get_variable('pkgdatadir') / 'stable/xdg-shell/xdg-shell.xml',
        output: name,
        command: [scanner, kind, '@INPUT@', '@OUTPUT@'],
      )
    endforeach
    app_dependencies += wayland
    app_args += '-DHAVE_WAYLAND'
  endif
endif

chafa = dependency('chafa', required: get_option('terminal').disable_auto_if(windows or web), include_type: 'system')
if chafa.found()
  app_dependencies += [chafa, dependency('glib-2.0', include_type: 'system')]
  app_args += '-DHAVE_TERMINAL'
  viewer_sources += files(
    'terminal/decode.c',
    'terminal/graphics.c',
    'terminal/pane.c',
    'terminal/screen.c',
    'terminal/terminal.c',
    'terminal/texts.c',
    'terminal/tty.c',
  )
endif

# Everything but main(), so that the tests and the llvmpipe peer can link it.
app_dep = declare_dependency(
  link_with: static_library(
    'app',
    command_sources + viewer_sources + (sdl.found() ? window_sources : []),
    c_args: app_args,
    c_pch: '../renderer/precompiled/system_headers.h',
    include_directories: '../docs/lessons',
    dependencies: app_dependencies,
  ),
  include_directories: include_directories('.'),
  compile_args: app_args,
  dependencies: app_dependencies,
)

if web
  subdir('web')
else
  symbol_prefix = host_machine.system() == 'darwin' ? '_' : ''
  program = executable(
    'adjugate',
    'main.c',
    dependencies: app_dep,
    # The user's own shader calls these.
    link_args: windows ? [] : '-Wl,-u,@0@adj_fragments_sample'.format(symbol_prefix),
    export_dynamic: not windows,
    install: true,
  )
  install_subdir('../docs/lessons', install_dir: get_option('datadir') / 'doc/adjugate')
  alias_target('program', program, helper)
endif
