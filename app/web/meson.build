exported = []
foreach name : ['catalogue', 'start', 'go', 'press', 'set', 'type', 'start_files', 'add_file', 'open_files', 'reload', 'menu', 'view_from', 'resize', 'least_text', 'key', 'pointer', 'wheel', 'turn']
  exported += '_page_' + name
endforeach

executable(
  'adjugate',
  'page.c',
  'report.c',
  dependencies: app_dep,
  link_args: [
    '--no-entry',
    '-lworkerfs.js',
    '-sMODULARIZE',
    '-sEXPORT_NAME=createAdjugate',
    '-sENVIRONMENT=worker',
    '-sALLOW_MEMORY_GROWTH',
    '-sINITIAL_MEMORY=64MB',
    '-sDYNAMIC_EXECUTION=0',
    '-sEXPORTED_FUNCTIONS=' + ','.join(exported),
    '-sEXPORTED_RUNTIME_METHODS=ccall,FS' + (cc.version().version_compare('>=4.0.7') ? ',HEAPU8' : ''),
    '-sTOTAL_STACK=5MB', # from Emscripten 3.1.27 it is only 64 KB
    '-sDEFAULT_PTHREAD_STACK_SIZE=2MB',
  ],
)
