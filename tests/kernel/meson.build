foreach name : ['arithmetic', 'bases', 'recordings', 'matrices', 'monomials', 'rationals', 'points']
  test(
    name,
    executable('test_' + name, name + '.cpp', dependencies: kernel),
    env: {'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1'},
  )
endforeach
