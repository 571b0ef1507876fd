# The C++ declarations that singular_terms.pxi uses.

from libc.stdint cimport uint64_t as u64
from libcpp.vector cimport vector

from declarations cimport Gmp, Input, Mpz, Output, translate


cdef extern from "singular_terms.hpp" namespace "ssg" nogil:
    ctypedef struct Term:
        pass

    cdef cppclass Singular:
        Singular(void*) except +translate

    cdef enum class Numbers:
        pass

    ctypedef const Term* ConstTerm "const ssg::Term*"

    cdef cppclass RingLayout:
        RingLayout(const Singular&, const Gmp&, void*, Numbers, const Term*, vector[ConstTerm],
                   const Term*, vector[u64], u64) except +translate
        void read(const Term*, size_t, Input&) except +translate

    cdef cppclass TermWriter:
        TermWriter(const RingLayout&, Output&, size_t, Term* (*)(void*, const Mpz&) noexcept,
                   void*) except +translate
        void write_some() except +translate
        bool done()
        vector[Term*] heads
