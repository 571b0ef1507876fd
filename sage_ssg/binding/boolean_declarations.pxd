# The C++ declarations that boolean.pxi uses.

from libc.stdint cimport uint32_t as u32
from libcpp cimport bool
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from declarations cimport translate
from singular_declarations cimport RingLayout, Term


cdef extern from "boolean/sets.hpp" namespace "ssg::boolean" nogil:
    cdef struct Node:
        u32 variable
        u32 high "with"
        u32 low "without"

    cdef cppclass Ids "ssg::Vec<ssg::boolean::Id>":
        size_t size()
        u32 operator[](size_t)

    cdef cppclass Forest:
        Forest() except +translate
        size_t size()
        Node operator[](u32)
        u32 copy(const Forest&, u32) except +translate
        Ids nodes_of(const vector[u32]&) except +translate

    cdef cppclass Rules:
        Rules(Forest&)
        void define(u32, u32) except +translate
        void add_divisor(u32, u32) except +translate
        u32 reduced(u32) except +translate

    u32 sum(Forest&, u32, u32) except +translate
    u32 sum_of(Forest&, vector[vector[u32]]) except +translate
    bool is_linear(const Forest&, u32)
    vector[u32] variables_of(Forest&, u32) except +translate
    u32 zeros(Forest&, u32, u32) except +translate
    vector[pair[u32, u32]] vanishing(Forest&, u32) except +translate


cdef extern from "boolean_terms.hpp" namespace "ssg" nogil:
    cdef cppclass Diagrams:
        Diagrams(size_t, size_t, const vector[size_t]&) except +translate
        u32 read(size_t, Forest&) except +translate

    Term* lifted "ssg::Diagrams::lifted"(
        const Forest&, u32, const RingLayout&, const vector[u32]&) except +translate
