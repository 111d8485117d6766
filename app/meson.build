command_sources = files(
  'base/font_@0@.c'.format(web ? 'web' : platform),
  'base/messages.c',
  'base/statistics.c',
  'base/system_@0@.c'.format(platform),
  'base/text_buffer.c',
  'base/text_pool.c',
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
  'commands/webp.c',
  'options/changes.c',
  'options/choices.c',
  'options/configuration.c',
  'options/help.c',
  'options/parse.c',
  'options/query.c',
  'options/table.c',
  'overlay/box_outlines.c',
  'overlay/canvas.c',
  'overlay/channels.c',
  'overlay/close_up.c',
  'overlay/draw.c',
  'overlay/halfplanes.c',
  'overlay/hierarchy.c',
  'overlay/inspector.c',
  'overlay/magnifier.c',
  'overlay/microscope.c',
  'overlay/model_marks.c',
  'overlay/panel.c',
  'overlay/pass_palette.c',
  'overlay/pixel_story.c',
  'overlay/pixels.c',
  'overlay/shortcuts.c',
  'overlay/shown_pass.c',
  'overlay/side_view.c',
  'overlay/span_log.c',
  'overlay/stats.c',
  'overlay/steps.c',
  'overlay/study.c',
  'overlay/table.c',
  'overlay/timeline.c',
  'overlay/typeface.c',
  'scenes/atrium.c',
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
  'scenes/patterns.c',
  'scenes/school.c',
  'scenes/set.c',
  'scenes/shapes.c',
  'scenes/showcase.c',
  'scenes/stress.c',
  'scenes/terrace.c',
  'view/exhibit.c',
  'view/hit.c',
  'view/picture.c',
  'view/sheet.c',
)
window_sources = files(
  'window/actions.c',
  'window/address.c',
  'window/bindings.c',
  'window/camera_actions.c',
  'window/controls.c',
  'window/display.c',
  'window/file_actions.c',
  'window/file_list.c',
  'window/gizmo.c',
  'window/guides.c',
  'window/handles.c',
  'window/keyboard.c',
  'window/keys.c',
  'window/loading.c',
  'window/loop.c',
  'window/measuring.c',
  'window/menu.c',
  'window/model_actions.c',
  'window/mouse.c',
  'window/navigation.c',
  'window/notice.c',
  'window/part_actions.c',
  'window/picking.c',
  'window/refiner.c',
  'window/scaler.c',
  'window/screenshot.c',
  'window/seatless.c',
  'window/section_plane.c',
  'window/session.c',
  'window/showing.c',
  'window/side_panel.c',
  'window/steering.c',
  'window/timing.c',
  'window/tour.c',
  'window/view_state.c',
  'window/wayland.c',
  'window/window.c',
)

app_dependencies = [model_dep, keywords_dep]
foreach name : ['freetype2', 'cglm', 'jansson'] + (windows or web ? [] : ['fontconfig'])
  app_dependencies += dependency(name, include_type: 'system')
endforeach
app_args = []

gif = cc.find_library('gif', has_headers: 'gif_lib.h', required: false)
webp_mux = dependency('libwebpmux', required: false, include_type: 'system')
app_dependencies += [gif, webp_mux]
app_args += (gif.found() ? ['-DHAVE_GIF'] : []) + (webp_mux.found() ? ['-DHAVE_WEBP_MUX'] : [])

sdl = dependency('sdl2', version: '>=2.0.18', required: get_option('window'), include_type: 'system')
if sdl.found()
  app_dependencies += sdl
  app_args += '-DHAVE_WINDOW'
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

# Everything but main(), so that the tests and the llvmpipe peer can link it.
app_dep = declare_dependency(
  link_with: static_library(
    'app',
    command_sources + (sdl.found() ? window_sources : []),
    c_args: app_args,
    dependencies: app_dependencies,
  ),
  include_directories: include_directories('.'),
  compile_args: app_args,
  dependencies: app_dependencies,
)

if web
  subdir('web')
else
  program = executable('adjugate', 'main.c', dependencies: app_dep, install: true)
endif
