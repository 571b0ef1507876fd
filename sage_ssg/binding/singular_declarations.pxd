# The C++ declarations that singular_terms.pxi uses.

from libc.stdint cimport uint32_t as u32, uint64_t as u64
from libcpp cimport bool
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from declarations cimport Gmp, Input, IntegerList, Mpz, Output, translate


cdef extern from "singular_terms.hpp" namespace "ssg" nogil:
    cdef cppclass NestedLayout

    ctypedef struct Term:
        Term* next

    ctypedef const Term* ConstTerm "const ssg::Term*"

    cdef cppclass Singular:
        Singular(void*) except +translate
        Term* term_of(long, void*)

    cdef cppclass Samples:
        ConstTerm one, binomial, probe
        vector[ConstTerm] variables, constants
        vector[u64] exponents
        IntegerList numerators, denominators

    cdef cppclass RingLayout:
        RingLayout(const Singular&, const Gmp&, void*, const Samples&, u64) except +translate
        bool knows_numbers()
        vector[u32] variables_in(const Term*) except +translate
        Term* rebuilt(const Term*)
        Term* moved(const Term*, const RingLayout&, const vector[u32]&,
                    const vector[u64]&, const vector[pair[u64, u64]]&) except +translate

    cdef cppclass TermWriter:
        TermWriter(const RingLayout&, const NestedLayout*, Output&, bool, bool,
                   Term* (*)(void*, const Mpz&) noexcept, void*) except +translate
        void write_some() except +translate
        bool done()
        vector[Term*] heads


cdef extern from "nested_terms.hpp" namespace "ssg" nogil:
    cdef cppclass Quotient:
        ConstTerm numerator, denominator

    cdef cppclass NestedLayout:
        NestedLayout(const RingLayout&, const RingLayout&, const Term*, Quotient,
                     unsigned) except +translate
        Quotient coefficient_of(const Term*) except +translate
        vector[u64] exponents_of(const Term*) except +translate
        Term* inner_copy(const Term*) except +translate
        Term* term(const vector[u64]&, Quotient) except +translate
        Term* sorted(Term*)


cdef extern from "term_reader.hpp" namespace "ssg" nogil:
    cdef cppclass TermReader:
        TermReader(const RingLayout&, const NestedLayout*, size_t, Input&) except +translate
        bool can_read(const Term*) except +translate
        void read_part(const Term*, u32) except +translate
        void end_element() except +translate
