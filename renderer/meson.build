public_headers = include_directories('include')
private_headers = include_directories('.')

subdir('core')

# The program needs the model library. Without the program it is built only if asked for.
with_model = get_option('app') or get_option('model')
if with_model
  subdir('model')
endif
