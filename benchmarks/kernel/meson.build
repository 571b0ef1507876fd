executable('inner_loops', 'inner_loops.cpp', dependencies: kernel, build_by_default: false)
