# The part of _kernel.pyx that reads what a job gave.


cdef class Result:
    r"""The polynomials that a job gave."""

    cdef unique_ptr[cpp.Output] output
    cdef object owner
    cdef size_t variables

    def __init__(self):
        raise TypeError("only a job gives a result")

    def __len__(self):
        return self.output.get().size()

    def __bool__(self):
        r"""An empty result is a result too. Only ``None`` stands for none."""
        return True

    def terms(self):
        r"""Return the number of coefficients that are stored, zeros included."""
        return self.output.get().terms()

    def leads(self):
        r"""Return the exponents of the leading monomials."""
        cdef size_t i, v
        return [tuple([self.output.get().lead_exponent(i, v) for v in range(self.variables)])
                for i in range(self.output.get().size())]

    def hilbert_numerator(self):
        r"""Return its coefficients by degree. A module counts as if it had one generator of degree 0."""
        return dict(self.output.get().numerator())

    def lead_positions(self):
        r"""Return the position of each leading term."""
        cdef size_t i
        return [self.output.get().lead_position(i) for i in range(self.output.get().size())]

    @property
    def rank(self):
        r"""That of the free module in which the elements lie."""
        return self.output.get().rank()

    @property
    def is_finite(self):
        r"""Whether its coefficients lie in a finite field."""
        return self.output.get().is_over_a_finite_field()

    @property
    def is_module(self):
        r"""Whether its terms have positions."""
        return self.output.get().is_module()

    @property
    def numbers(self):
        r"""What a task gave that has no polynomials."""
        return self.output.get().solution.numbers

    @property
    def has_parameters(self):
        r"""Whether the generators of the field are further variables."""
        return self.output.get().variables() > self.variables

    def forget_positions(self):
        r"""Take the elements, whose terms all have one position, for polynomials."""
        self.output.get().forget_positions()

    def over_the_field(self, size_t parameters, bint is_algebraic):
        r"""Take the last variables for generators of the field, and drop its minimal polynomial."""
        self.variables -= parameters
        if is_algebraic:
            self.output.get().drop_multiples_of_last()

    @property
    def route(self):
        return self.output.get().solution.route.decode()

    @property
    def direct(self):
        r"""Whether it was found in an order that is not graded, with no change of order."""
        return self.output.get().solution.direct

    @property
    def counts(self):
        r"""The elements added, and the reductions to zero."""
        return self.output.get().tally.elements_added, self.output.get().tally.zero_reductions

    @property
    def elimination(self):
        r"""The multiply-adds in lanes that held a row, and the seconds that elimination took."""
        return self.output.get().multiply_adds, self.output.get().elimination_seconds

    @property
    def signatures(self):
        r"""Those of the elements and those of the syzygies, each as (exponents, index)."""
        cdef cpp.Solution* solution = &self.output.get().solution
        return ([(tuple(s.exponents), s.index) for s in solution.signatures],
                [(tuple(s.exponents), s.index) for s in solution.syzygy_signatures])

    def tail(self, size_t i):
        r"""Return a code or a numerator for each stored term of a tail, and their denominator."""
        cdef cpp.Fractions row
        cdef size_t j
        self.output.get().copy_tail(i, row)
        return ([integer_of(row.numerators[j]) for j in range(row.numerators.size())],
                integer_of(row.denominator()))

    def tails_at(self, code):
        r"""Return the code of each dense univariate tail's value, over a finite field."""
        cdef size_t i, limbs = self.output.get().limbs()
        cdef vector[u64] values = self.output.get().tails_at(words_of(code, limbs))
        return [integer_of(cpp.view(&values[i * limbs], limbs, False))
                for i in range(self.output.get().size())]

    def take(self, size_t i, bint primitive=False):
        r"""Return the terms of a polynomial, as (position, all exponents, numerator, denominator)."""
        cdef unique_ptr[cpp.PlainTerms] owned
        cdef size_t j, v, n = self.output.get().variables()
        owned.reset(new cpp.PlainTerms(dereference(self.output), i, primitive))
        cdef cpp.PlainTerms* plain = owned.get()
        terms = []
        for j in range(plain.positions.size()):
            PyErr_CheckSignals()
            terms.append((plain.positions[j], tuple([plain.exponents[j * n + v] for v in range(n)]),
                          integer_of(plain.numerators[j]), integer_of(plain.denominators[j])))
        return terms
