# The C++ declarations that lifting.pxi uses.

from libc.stdint cimport uint64_t as u64
from libcpp cimport bool
from libcpp.string cimport string
from libcpp.vector cimport vector

from declarations cimport Fractions, Gmp, Job, Loops, Output, System, Vec, translate


cdef extern from "bridge.hpp" namespace "ssg" nogil:
    cdef cppclass Batch:
        u64& operator[](size_t)

    u64 previous_prime(u64) except +translate
    const unsigned primes_per_element

    cdef enum class Replay "ssg::Lifting::Replay":
        pass

    cdef enum class Agreement "ssg::Witness::Agreement":
        pass

    cdef enum class BetterRoute "ssg::Route":
        pass

    cdef cppclass Witness:
        Witness(const Gmp&, const Loops&, const Job&, const Fractions&, u64) except +translate
        bool handed_over()

    cdef cppclass Lifting:
        Lifting(const Gmp&, const Loops&, const Job&, const Fractions&) except +translate
        bool learn(u64) except +translate
        bool replay(const Vec[Batch]&) except +translate
        Replay replay_to_bytes(const Batch&, string&) except +translate
        void add_bytes(const Batch&, const string&) except +translate
        size_t batches()
        BetterRoute better_way() except +translate
        bool reconstruct() except +translate
        Agreement check(const Witness&) except +translate
        bool prove() except +translate
        bool prove(const System&, const Fractions&) except +translate

    Output* lifted_output "new ssg::Output"(const Gmp&, const Lifting&) except +translate
