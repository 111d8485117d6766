exported = []
foreach name : ['catalogue', 'start', 'control', 'open', 'tour', 'resize', 'key', 'pointer', 'wheel', 'turn']
  exported += '_page_' + name
endforeach

executable(
  'adjugate',
  'page.c',
  dependencies: app_dep,
  link_args: [
    '--no-entry',
    '-sMODULARIZE',
    '-sEXPORT_NAME=createAdjugate',
    '-sENVIRONMENT=worker',
    '-sALLOW_MEMORY_GROWTH',
    '-sINITIAL_MEMORY=64MB',
    '-sDYNAMIC_EXECUTION=0',
    '-sEXPORTED_FUNCTIONS=' + ','.join(exported),
    '-sEXPORTED_RUNTIME_METHODS=ccall,FS',
  ],
)
