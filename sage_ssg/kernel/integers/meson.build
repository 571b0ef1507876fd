kernel_sources += files('accumulator.cpp', 'strong.cpp', 'terms.cpp')
