# The C++ declarations that lifting.pxi uses.

from libc.stdint cimport uint64_t as u64
from libcpp cimport bool
from libcpp.memory cimport unique_ptr
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

from declarations cimport Domain, Fractions, Gmp, Job, Loops, Output, System, translate


cdef extern from "bridge.hpp" namespace "ssg" nogil:
    cdef cppclass Modulus:
        vector[u64] primes, roots

    u64 previous_prime(u64) except +translate
    const unsigned primes_per_element

    cdef enum class Replay "ssg::Lifting::Replay":
        pass

    cdef enum class Stage "ssg::Lifting::Stage":
        pass

    cdef cppclass Workspace:
        u64 work

    cdef cppclass ZeroTest:
        size_t batches()
        double work() except +translate
        void shorten() except +translate

    vector[int] check_batches(const ZeroTest&, const vector[size_t]&,
                              const vector[Modulus]&) except +translate

    cdef cppclass Lifting:
        Lifting(const Gmp&, const Loops&, const Domain&, const Job&, Fractions) except +translate
        bool learn(const Modulus&, u64) except +translate
        const Workspace& workspace()
        double count_points() except +translate
        Replay take_reference() except +translate
        bool replay(const vector[Modulus]&) except +translate
        Replay replay_to_bytes(const Modulus&, string&) except +translate
        void add_bytes(const Modulus&, const string&) except +translate
        size_t batches()
        u64 batch_work()
        bool has_falls()
        Stage reconstruct(Stage) except +translate
        pair[size_t, size_t] progress(Stage)
        string rows_to_bytes() except +translate
        void set_rows(const string&) except +translate
        unique_ptr[ZeroTest] proof() except +translate
        unique_ptr[ZeroTest] proof(const System&, const Fractions&) except +translate

    Output* lifted_output "new ssg::Output"(const Gmp&, const Lifting&) except +translate
