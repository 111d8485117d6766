public_headers = include_directories('include')
private_headers = include_directories('.')

subdir('core')
