# The part of _kernel.pyx that works on plain integers, with no job.

cdef extern from "bridge.hpp" nogil:
    cdef cppclass Subinterval "ssg::Subinterval":
        string halves
        bool has_one_root
    vector[Subinterval] kernel_subdivide "ssg::subdivide"(
        const cpp.IntegerList&, size_t) except +translate
    void count_outside "ssg::count_outside"(
        const cpp.Gmp&, const cpp.System&, size_t, cpp.IntegerList&) except +translate


cdef int check_exponents(exponents, variables) except -1:
    for monomial in exponents:
        if len(monomial) != variables or not any(monomial):
            raise ValueError("each monomial needs an exponent for each variable, and none may be 1")
    return 0


def count_standard_monomials(exponents):
    r"""Return how many monomials lie outside an ideal of dimension zero with these minimal ones."""
    cdef cpp.Input monomials
    cdef cpp.IntegerList count
    check_exponents(exponents, len(exponents[0]))
    for monomial in exponents:
        for variable, exponent in enumerate(monomial):
            if exponent:
                monomials.add_power(variable, exponent)
        monomials.end_term()
    count_outside(dereference(gmp()), monomials.job.system, len(exponents[0]), count)
    return integer_of(count[0])


def subdivide(coefficients, size_t precision):
    r"""Return the parts of ``kernel/rational/subdivision.hpp``, as (depth, index, has one root)."""
    cdef cpp.IntegerList integers
    cdef vector[Subinterval] parts
    for c in coefficients:
        push_integer(integers, int(c))
    with nogil:
        parts = kernel_subdivide(integers, precision)
    return [(part.halves.size(), int(part.halves, 2), part.has_one_root) for part in parts]


cdef extern from "monomials/independent.hpp" namespace "ssg" nogil:
    vector[u32] largest_independent_set(vector[vector[u32]], size_t) except +translate


def independent_set(exponents, size_t variables):
    r"""Return a largest set of variables that holds none of these monomials. None may be 1."""
    check_exponents(exponents, variables)
    return largest_independent_set([[v for v, e in enumerate(m) if e] for m in exponents], variables)
