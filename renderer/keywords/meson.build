keywords_dep = declare_dependency(
  link_with: static_library(
    'keywords',
    'failure.c',
    'names.c',
    'parts.c',
    'suggestion.c',
    'values.c',
    'view_options.c',
    include_directories: public_headers,
    gnu_symbol_visibility: 'hidden',
    pic: true,
  ),
  include_directories: [public_headers, private_headers],
)
