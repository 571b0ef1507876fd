# The part of _kernel.pyx that joins singular_terms.hpp to Sage's polynomial objects.

from cpython.object cimport Py_TYPE
from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer

cimport singular_declarations as singular

NUMBERS = ("immediate", "modular", "rational", "opaque")

ctypedef object (*Wrap)(object, singular.Term*)
ctypedef int (*Add)(singular.Term**, singular.Term*, singular.Term*, void*) noexcept
ctypedef int (*CheckExponent)(unsigned long, void*) except -1

cdef singular.Singular* loaded_singular = NULL


cdef void* exported(str module, str name, bytes ending) except NULL:
    # A capsule's name is the C signature of its function.
    capsule = getattr(import_module(module), "__pyx_capi__", {}).get(name)
    if capsule is None or not (<bytes>PyCapsule_GetName(capsule)).endswith(ending):
        raise RuntimeError(f"{module} does not export {name} as expected")
    return PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))


cdef void** last_words(polynomial, size_t size):
    # A polynomial object ends with its terms and its ring.
    return <void**>(<char*><void*>polynomial + size) - 2


cdef singular.Term* make_constant(void* owner, const cpp.Mpz& value) noexcept with gil:
    cdef Layout layout
    cdef Session session
    cdef singular.Term* copy = NULL
    layout, session, constant = <tuple>owner
    try:
        polynomial = constant(integer_of(value))
        layout.add(&copy, layout.terms(polynomial), NULL, layout.ring)
    except BaseException as error:
        session.error = error
    return copy


cdef class Layout:
    r"""
    How one ring of Singular's lays out its terms. It must not outlive the ring.

    ``probe`` is the monomial with these ``exponents``, which differ and are not small.
    ``RuntimeError`` means that this Sage is not built as expected.
    """

    cdef unique_ptr[singular.RingLayout] layout
    cdef type element_type
    cdef void* ring
    cdef Wrap wrap
    cdef Add add
    cdef readonly u64 limit

    def __init__(self, ring, str numbers, probe, exponents):
        global loaded_singular
        cdef vector[singular.ConstTerm] variables
        cdef CheckExponent check = <CheckExponent>exported(
            "sage.libs.singular.singular", "overflow_check", b"int (unsigned long, ip_sring *)")
        self.wrap = <Wrap>exported("sage.rings.polynomial.multi_polynomial_libsingular", "new_MP",
                                   b"MPolynomialRing_libsingular *, spolyrec *)")
        self.add = <Add>exported("sage.libs.singular.polynomial", "singular_polynomial_add",
                                 b"int (spolyrec **, spolyrec *, spolyrec *, ip_sring *)")
        if loaded_singular == NULL:
            loaded_singular = new singular.Singular(library_of("sage.libs.singular.singular"))

        one, zero, gens = ring.one(), ring.zero(), ring.gens()
        self.element_type = type(one)
        self.ring = last_words(one, Py_TYPE(one).tp_basicsize)[1]
        if self.ring == NULL or self.terms(zero) != NULL or self.terms(one) == NULL:
            raise RuntimeError("Sage's polynomials do not end with their terms and their ring")
        # Sage's own methods hold exponents in 31 bits, whatever Singular has room for.
        self.limit = 2**31 - 1
        while True:
            try:
                check(self.limit, self.ring)
                break
            except OverflowError:
                self.limit //= 2
        for x in gens:
            variables.push_back(self.terms(x))
        self.layout.reset(new singular.RingLayout(
            dereference(loaded_singular), dereference(gmp()), self.ring,
            <singular.Numbers><int>NUMBERS.index(numbers), self.terms(one), variables, self.terms(probe),
            exponents, self.limit))

    cdef singular.Term* terms(self, polynomial) except? NULL:
        cdef void** words = last_words(polynomial, Py_TYPE(polynomial).tp_basicsize)
        if type(polynomial) is not self.element_type or words[1] != self.ring:
            raise RuntimeError("the polynomial is of another ring")
        return <singular.Term*>words[0]

    def read(self, polynomial, Problem problem not None):
        r"""Add a nonzero polynomial over a prime field to the problem."""
        cdef size_t limbs = 0 if problem.field is None else problem.field.field.get().limbs
        self.layout.get().read(self.terms(polynomial), limbs, problem.input)

    def write(self, ring, Result result not None, size_t parts, constant, Session session not None):
        r"""Return each polynomial as a list of its parts. ``constant`` decodes opaque numbers."""
        cdef unique_ptr[singular.TermWriter] owned
        owner = (self, session, constant)
        owned.reset(new singular.TermWriter(dereference(self.layout), dereference(result.output), parts,
                                       make_constant, <void*>owner))
        cdef singular.TermWriter* writer = owned.get()
        cdef size_t i
        polynomials = []
        while not writer.done():
            try:
                writer.write_some()
            finally:
                for i in range(writer.heads.size()):
                    polynomials.append(self.wrap(ring, writer.heads[i]))
                writer.heads.clear()
            PyErr_CheckSignals()
        return [polynomials[i : i + parts] for i in range(0, len(polynomials), parts)]
