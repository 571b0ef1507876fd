# The C++ declarations that the binding uses.

from libc.stdint cimport int64_t as i64, uint32_t as u32, uint64_t as u64
from libcpp cimport bool
from libcpp.memory cimport unique_ptr
from libcpp.pair cimport pair
from libcpp.string cimport string
from libcpp.vector cimport vector

ctypedef vector[pair[u32, i64]] WeightRow


cdef extern from "errors.hpp":
    void translate "ssg::raise_in_python"()


cdef extern from "bridge.hpp" namespace "ssg" nogil:
    cdef cppclass Vec[T]:
        size_t size()
        T& operator[](size_t)
        void push_back(T) except +translate

    ctypedef struct RoundReport:
        u64 degree, rows, columns, added, zero
        double seconds

    cdef cppclass CallbackObserver:
        void* owner
        bool (*poll)(void*) noexcept
        bool (*on_round)(void*, const RoundReport&) noexcept
        bool (*on_advance)(void*, const char*, u64, u64) noexcept
        bool (*on_spend)(void*, u64) noexcept

    cdef cppclass Run:
        Run(CallbackObserver&, unsigned, size_t) except +translate

    cdef cppclass Scope "ssg::Run::Scope":
        Scope(Run&) except +translate

    ctypedef struct Loops:
        const char* name

    const Loops* const* available_loops()

    cdef cppclass Field:
        size_t limbs

    unique_ptr[Field] make_integers_modulo(vector[u64], const Loops&) except +translate
    unique_ptr[Field] make_field(vector[u64], vector[u64], const Loops&) except +translate

    ctypedef struct Position:
        u64 shift
        u32 block

    const u32 by_position "ssg::Order::by_position"
    const u32 by_block "ssg::Order::by_block"

    cdef cppclass Order:
        Order()
        void assign "operator="(const Order&) except +translate
        Order(vector[WeightRow], vector[i64], vector[Position], bool, u64) except +translate
        bool graded
        size_t variables()

    cdef cppclass System:
        Vec[u64] term_ends, power_ends, powers

    cdef cppclass Known:
        Order order
        size_t count
        bool claimed

    cdef cppclass Job:
        Order order
        Known known
        System system

    ctypedef struct Mpz:
        int size
        u64* limbs

    Mpz view(const u64*, size_t, bool)

    cdef cppclass IntegerList:
        size_t size()
        Mpz operator[](size_t)
        void push(const Mpz&) except +translate

    cdef cppclass Fractions:
        IntegerList numerators
        Mpz denominator()

    cdef cppclass Gmp:
        Gmp(void*) except +translate

    cdef cppclass Domain:
        const Field* finite
        size_t parameters, degree
        double root_bits

    cdef cppclass Input:
        Domain domain
        Fractions numbers() except +translate
        Job job
        Vec[u64] words
        Fractions integers
        void assign "operator="(const Input&) except +translate
        void add_power(u64, u64) except +translate
        bool has_parameters()
        bool has_terms_of(const Input&)
        bool reduce(const Gmp&, const Field&, u64) except +translate
        void end_term() except +translate
        void end_term(const Mpz&) except +translate
        void end_polynomial() except +translate

    cdef cppclass SignatureTerm:
        u32 index
        vector[u64] exponents

    cdef cppclass Solution:
        string route
        bool direct
        vector[u64] numbers
        vector[SignatureTerm] signatures, syzygy_signatures

    ctypedef struct Tally:
        u64 elements_added, zero_reductions

    cdef cppclass Output:
        size_t size()
        void copy_tail(size_t, Fractions&) except +translate
        vector[u64] tails_at(const vector[u64]&) except +translate
        size_t limbs()
        size_t terms()
        size_t variables()
        size_t rank()
        vector[pair[u64, i64]] numerator() except +translate
        bool is_module()
        void forget_positions() except +translate
        void drop_multiples_of_last()
        u32 lead_position(size_t)
        u64 lead_exponent(size_t, size_t)
        bool is_over_a_finite_field()
        void lend_to(Input&) except +translate
        void add_to(Input&, const vector[u32]&, u32, u32) except +translate
        Solution solution
        Tally tally
        u64 multiply_adds
        double elimination_seconds

    unique_ptr[Output] solve_in_field(const Input&, const Field&) except +translate
    unique_ptr[Output] solve_in_fractions(const Gmp&, const Input&) except +translate
    unique_ptr[Output] solve_in_integers(const Gmp&, const Input&, bool) except +translate

    cdef cppclass PlainTerms:
        PlainTerms(Output&, size_t, bool) except +translate
        Vec[u32] positions
        Vec[u64] exponents
        IntegerList numerators, denominators


cdef extern from "recorded_input.hpp" namespace "ssg" nogil:
    ctypedef const Input* InputPointer "const ssg::Input*"

    cdef cppclass RecordedInput:
        @staticmethod
        unique_ptr[RecordedInput] learn(const Input&, u64, const Loops&) except +translate
        @staticmethod
        void widen(Input&, const vector[InputPointer]&) except +translate
        u64 pivots()
        string own_tails() except +translate
        string place(const Input&) except +translate
        vector[string] replay(const vector[string]&) except +translate
        unique_ptr[Output] output(const string&) except +translate
