// The library that joins C++ to Python comes as source.
#include <nb_combined.cpp>
