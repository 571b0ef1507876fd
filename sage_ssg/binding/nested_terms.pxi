# The part of _kernel.pyx for rings whose coefficients are polynomials, or fractions of them.


cdef class Nesting:
    r"""
    How an ``outer`` ring holds its coefficients as polynomials of ``inner_ring``.

    ``constant`` is a polynomial that Sage made from ``numerator`` and ``denominator``; for an
    algebraic number the latter is ``None``. ``RuntimeError`` means that it is stored otherwise.
    """

    cdef unique_ptr[singular.NestedLayout] layout
    cdef Layout outer, inner
    cdef object inner_ring

    def __init__(self, Layout outer not None, Layout inner not None, constant, numerator, denominator,
                 unsigned digit_bits):
        self.outer, self.inner, self.inner_ring = outer, inner, numerator.parent()
        if not constant:
            raise RuntimeError("the sample is zero")
        cdef singular.Term* term = outer.terms(constant)
        cdef singular.Quotient value = self.quotient(numerator, denominator)
        self.layout.reset(new singular.NestedLayout(
            dereference(outer.layout), dereference(inner.layout), term, value, digit_bits))

    cdef singular.Quotient quotient(self, numerator, denominator) except *:
        cdef singular.Quotient value
        value.numerator = self.inner.terms(numerator)
        value.denominator = NULL
        if denominator is not None:
            value.denominator = self.inner.terms(denominator)
        return value

    cdef object copied(self, const singular.Term* terms):
        if terms == NULL:
            return None
        return self.inner.wrap(self.inner_ring, self.layout.get().inner_copy(terms))

    def fractions(self, polynomial):
        r"""Return the exponents, the numerator and the denominator or ``None`` of each term."""
        cdef singular.Term* term = self.outer.terms(polynomial)
        cdef singular.Quotient value
        found = []
        while term != NULL:
            PyErr_CheckSignals()
            value = self.layout.get().coefficient_of(term)
            found.append((tuple(self.layout.get().exponents_of(term)),
                          self.copied(value.numerator), self.copied(value.denominator)))
            term = term.next
        return found

    def joined(self, ring, fractions):
        r"""Return the polynomial of the outer ``ring`` that has these ``fractions``."""
        cdef singular.Term* head = NULL
        cdef singular.Term* term
        cdef singular.Quotient value
        try:
            for exponents, numerator, denominator in fractions:
                PyErr_CheckSignals()
                value = self.quotient(numerator, denominator)
                term = self.layout.get().term(exponents, value)
                term.next = head
                head = term
        finally:
            polynomial = self.outer.wrap(ring, self.layout.get().sorted(head))
        return polynomial
