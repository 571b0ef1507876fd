kernel_sources += files('forest.cpp', 'polynomials.cpp', 'sets.cpp')
