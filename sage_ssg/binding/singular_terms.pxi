# The part of _kernel.pyx that joins the layouts of terms to Sage's polynomial objects.

from cpython.object cimport Py_TYPE
from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer

cimport singular_declarations as singular

cdef extern from "Python.h":
    int PyGC_Disable()
    int PyGC_Enable()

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


cdef void** last_words(polynomial):
    # A polynomial object should end with its terms and its ring.
    return <void**>(<char*><void*>polynomial + Py_TYPE(polynomial).tp_basicsize) - 2


cdef bool is_singular_ring(void* address) except *:
    # Sage counts the references to each ring, under a key whose hash is the ring's address.
    counts = getattr(import_module("sage.libs.singular.ring"), "ring_refcount_dict", ())
    return <Py_ssize_t>address in map(hash, reversed(counts))


cdef int push_integer(cpp.IntegerList& integers, value) except -1:
    cdef vector[u64] words = words_of(abs(value), (value.bit_length() + 63) // 64)
    integers.push(cpp.view(words.data(), words.size(), value < 0))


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


cdef const singular.NestedLayout* nested(Nesting nesting) noexcept:
    if nesting is None:
        return NULL
    return nesting.layout.get()


cdef class Layout:
    r"""
    How one ring of Singular's lays out its terms. It must not outlive the ring.

    ``constants`` are pairs of a numerator and a denominator. They show each way
    in which the ring may store a residue or a rational number.
    ``RuntimeError`` means that this Sage is not built as expected.
    """

    cdef unique_ptr[singular.RingLayout] layout
    cdef type element_type
    cdef void* ring
    cdef Wrap wrap
    cdef Add add
    cdef readonly u64 limit
    cdef readonly bint knows_numbers

    def __init__(self, ring, constants):
        global loaded_singular
        cdef CheckExponent check = <CheckExponent>exported(
            "sage.libs.singular.singular", "overflow_check", b"int (unsigned long, ip_sring *)")
        self.wrap = <Wrap>exported("sage.rings.polynomial.multi_polynomial_libsingular", "new_MP",
                                   b"MPolynomialRing_libsingular *, spolyrec *)")
        self.add = <Add>exported("sage.libs.singular.polynomial", "singular_polynomial_add",
                                 b"int (spolyrec **, spolyrec *, spolyrec *, ip_sring *)")
        if loaded_singular == NULL:
            loaded_singular = new singular.Singular(library_of("sage.libs.singular.singular"))

        zero = ring.zero()
        self.element_type = type(zero)
        self.ring = last_words(zero)[1]
        if not is_singular_ring(self.ring) or self.terms(zero) != NULL:
            raise RuntimeError("Sage's polynomials do not end with their ring")
        cdef singular.Term* term = loaded_singular.term_of(1, self.ring)
        one = self.wrap(ring, term)
        if self.terms(one) != term:
            raise RuntimeError("Sage's polynomials do not hold their terms before their ring")

        # Sage's own methods hold exponents in 31 bits, whatever Singular has room for.
        self.limit = 2**31 - 1
        while True:
            try:
                check(self.limit, self.ring)
                break
            except OverflowError:
                self.limit //= 2

        cdef singular.Samples samples
        gens = ring.gens()
        exponents = [37 + 7 * i % 211 for i in range(len(gens))]
        binomial, probe = gens[0] + one, ring.monomial(*exponents)
        field = ring.base_ring()
        made = [ring(field(n) / d if d > 1 else field(n)) for n, d in constants]
        samples.one, samples.binomial = term, self.terms(binomial)
        samples.probe, samples.exponents = self.terms(probe), exponents
        for x in gens:
            samples.variables.push_back(self.terms(x))
        for constant, (numerator, denominator) in zip(made, constants):
            samples.constants.push_back(self.terms(constant))
            push_integer(samples.numerators, numerator)
            push_integer(samples.denominators, denominator)
        self.layout.reset(new singular.RingLayout(
            dereference(loaded_singular), dereference(gmp()), self.ring, samples, self.limit))
        self.knows_numbers = self.layout.get().knows_numbers()

    cdef singular.Term* terms(self, polynomial) except? NULL:
        if type(polynomial) is not self.element_type or last_words(polynomial)[1] != self.ring:
            raise RuntimeError("the polynomial is of another ring")
        return <singular.Term*>last_words(polynomial)[0]

    def rebuilt(self, polynomial):
        r"""Return a copy whose terms are read and made anew. Unknown numbers become ones."""
        return self.wrap(polynomial.parent(), self.layout.get().rebuilt(self.terms(polynomial)))

    def moved(self, ring, polynomials, Layout source not None, positions, weights, scales):
        r"""Return copies in this layout's ``ring``, as ``RingLayout::moved`` makes them."""
        cdef vector[u32] places = [2**32 - 1 if i is None else i for i in positions]
        cdef vector[u64] degrees = weights
        copies = []
        for f in polynomials:
            PyErr_CheckSignals()
            copies.append(self.wrap(ring, self.layout.get().moved(
                source.terms(f), dereference(source.layout), places, degrees, scales)))
        return copies

    def supports(self, polynomial):
        r"""Return the positions of the variables of each term."""
        cdef singular.Term* term = self.terms(polynomial)
        found = []
        while term != NULL:
            found.append(tuple(self.layout.get().variables_in(term)))
            term = term.next
        return found

    def read(self, rows, Problem problem not None, Nesting nesting, plainly):
        r"""
        Add nonzero polynomials, or lists of pairs of a position and a polynomial, to the problem.

        Unless there is a ``nesting``, the numbers must be known. A row that cannot be read is
        given to ``plainly``, with the problem.
        """
        cdef size_t limbs = 0 if problem.field is None else problem.field.field.get().limbs
        cdef unique_ptr[singular.TermReader] owned
        owned.reset(new singular.TermReader(dereference(self.layout), nested(nesting), limbs, problem.input))
        cdef singular.TermReader* reader = owned.get()
        for row in rows:
            parts = row if type(row) is list else ((0, row),)
            for _, f in parts:
                if not reader.can_read(self.terms(f)):
                    plainly(row, problem)
                    break
            else:
                for position, f in parts:
                    reader.read_part(self.terms(f), position)
                reader.end_element()

    def write(self, ring, Result result not None, Nesting nesting, constant, bint is_sorted,
              bint primitive, Session session not None):
        r"""
        Return the result's polynomials. In a module, each is a list of positions and polynomials.

        Opaque numbers need a ``nesting``, or else ``constant``, which decodes them.
        """
        cdef unique_ptr[singular.TermWriter] owned
        owner = (self, session, constant)
        owned.reset(new singular.TermWriter(dereference(self.layout), nested(nesting),
                                            dereference(result.output), is_sorted, primitive,
                                            make_constant, <void*>owner))
        cdef singular.TermWriter* writer = owned.get()
        cdef size_t rank = result.rank if result.is_module else 0
        polynomials = []
        # Polynomials form no cycles, but a million new objects would set off many full collections.
        with NoCollection():
            self.take_over(ring, writer, rank, polynomials)
        return polynomials

    cdef take_over(self, ring, singular.TermWriter* writer, size_t rank, list polynomials):
        cdef size_t i
        while not writer.done():
            try:
                writer.write_some()
            finally:
                for i in range(writer.heads.size()):
                    if not rank:
                        polynomials.append(self.wrap(ring, writer.heads[i]))
                        continue
                    if i % rank == 0:
                        parts = []
                        polynomials.append(parts)
                    if writer.heads[i] != NULL:
                        parts.append((i % rank, self.wrap(ring, writer.heads[i])))
                writer.heads.clear()
            PyErr_CheckSignals()


include "nested_terms.pxi"
