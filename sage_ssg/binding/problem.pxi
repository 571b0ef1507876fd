# The part of _kernel.pyx that takes a job and its polynomials, and has it solved.


cdef class Problem:
    r"""
    A job for the kernel, over ``field`` or, if that is ``None``, over the rationals.

    The coefficients may be polynomials in some ``parameters``, which then follow the variables of
    the order. A single one may be a root of a monic ``minimal_polynomial``, given by its integers.
    """

    cdef cpp.Input input
    cdef Field field
    cdef readonly Order order, known_order
    cdef readonly object job
    cdef readonly size_t parameters
    cdef readonly tuple minimal_polynomial

    def __init__(self, Field field, Order order not None, job, parameters=0, minimal_polynomial=None):
        self.field, self.order, self.job = field, order, job
        self.parameters, self.minimal_polynomial = parameters, minimal_polynomial
        self.input.job.order.assign(order.order)
        set_job(self.input.job, job)
        self.input.domain.parameters = parameters
        if field is not None:
            self.input.domain.finite = field.field.get()
        if minimal_polynomial:
            self.input.domain.degree = len(minimal_polynomial) - 1
            # Fujiwara's bound on the roots.
            self.input.domain.root_bits = 1 + max(
                [c.bit_length() / (i + 1) for i, c in enumerate(minimal_polynomial[-2::-1])])

    @property
    def is_finite(self):
        r"""Whether the constants form a finite field."""
        return self.field is not None

    def has_parameters(self):
        r"""Return whether a term has a variable that the order lacks."""
        return self.input.has_parameters()

    def asks_as(self, Problem other not None):
        r"""Return whether both have the same result, in whatever mode it is found."""
        return self.input.has_terms_of(other.input) and self.question() == other.question()

    cdef tuple question(self):
        return (type(self.job.task), self.job.task, self.field and self.field.plain, self.order.plain,
                self.known_order and self.known_order.plain, self.parameters, self.minimal_polynomial)

    def changed(self, job):
        r"""Return a problem with the same polynomials and another job."""
        cdef Problem other = Problem.__new__(Problem)
        other.input.assign(self.input)
        other.known_order = self.known_order
        other.__init__(self.field, self.order, job, self.parameters, self.minimal_polynomial)
        return other

    def widened(self, others):
        r"""Return a copy that also has the terms that most of the ``others`` have, as zeros."""
        cdef Problem other, wide = self.changed(self.job)
        cdef vector[cpp.InputPointer] inputs
        for other in others:
            if other is None:
                raise TypeError("the others must be problems")
            inputs.push_back(&other.input)
        cpp.RecordedInput.widen(wide.input, inputs)
        return wide

    cdef cpp.Field* finite_field(self) except NULL:
        if self.field is None:
            raise ValueError("this step needs a problem over a finite field")
        return self.field.field.get()

    cdef Result empty_result(self):
        cdef Result result = Result.__new__(Result)
        result.owner = self.field
        result.variables = self.input.job.order.variables()
        return result

    def mark_known(self, Order order not None, Result basis=None):
        r"""Take ``basis``, or else the polynomials so far, for a reduced basis in ``order``."""
        self.known_order = order
        self.input.job.known.order.assign(order.order)
        if basis is None:
            self.input.job.known.count = self.input.job.system.term_ends.size()
        else:
            basis.output.get().lend_to(self.input)

    def plain(self):
        r"""Return the problem as Python's own numbers and containers."""
        cdef cpp.System* system = &self.input.job.system
        cdef size_t i, j, k, limbs = 0 if self.field is None else self.field.field.get().limbs
        terms, polynomials = [], []
        for j in range(system.power_ends.size()):
            powers = [(system.powers[k], system.powers[k + 1])
                      for k in range(system.power_ends[j - 1] if j else 0, system.power_ends[j], 2)]
            terms.append((powers, integer_of(
                cpp.view(&self.input.words[j * limbs], limbs, False) if limbs
                else self.input.integers.numerators[j])))
        for i in range(system.term_ends.size()):
            polynomials.append(terms[system.term_ends[i - 1] if i else 0 : system.term_ends[i]])
        known = self.known_order and (self.known_order.plain, self.input.job.known.count)
        domain = self.parameters, self.minimal_polynomial
        return self.field and self.field.plain, self.job, self.order.plain, domain, known, polynomials

    @staticmethod
    def from_plain(str simd, field, job, order, domain, known, polynomials):
        r"""Return the problem for which ``plain`` gave these."""
        field = field and Field(field[0], field[1], simd, field[2])
        cdef Problem problem = Problem(field, Order(*order), job, *domain)
        for terms in polynomials:
            problem.add(terms)
        if known:
            problem.mark_known(Order(*known[0]))
            problem.input.job.known.count = known[1]
        return problem

    def add(self, terms):
        r"""Add a polynomial by its terms: pairs of (variable, exponent) pairs and a nonzero code."""
        cdef vector[u64] words
        for powers, code in terms:
            PyErr_CheckSignals()
            for variable, exponent in powers:
                self.input.add_power(variable, exponent)
            words = words_of(abs(code), (code.bit_length() + 63) // 64)
            self.input.end_term(cpp.view(words.data(), words.size(), code < 0))
        self.input.end_polynomial()

    def add_result(self, Result result not None, positions=(0,), u32 name=0, divisor=None):
        r"""Add its polynomials, as ``Output::add_to`` describes."""
        cdef u32 variable = <u32>-1 if divisor is None else divisor
        result.output.get().add_to(self.input, positions, name, variable)

    def reduce(self, Field field not None, u64 prime):
        r"""Pass to the ``field`` of a ``prime``, and return ``False`` if that divides a coefficient."""
        if not self.input.reduce(dereference(gmp()), dereference(field.field), prime):
            return False
        self.field = field
        return True

    def solve(self):
        r"""Return the result over a finite field."""
        cdef Result result = self.empty_result()
        cdef cpp.Field* field = self.finite_field()
        with nogil:
            result.output = cpp.solve_in_field(self.input, dereference(field))
        return result

    def solve_exactly(self):
        r"""Return the result over the rationals, or ``None`` if that proves costly. On one thread."""
        cdef Result result = self.empty_result()
        # It keeps the interpreter's lock, as do the steps of Lifting that make big integers.
        result.output = cpp.solve_in_fractions(dereference(gmp()), self.input)
        return result if result.output else None

    def solve_over_integers(self, bint has_modulus):
        r"""Return the strong basis. The first row may be the modulus of the ring. On one thread."""
        cdef Result result = self.empty_result()
        result.output = cpp.solve_in_integers(dereference(gmp()), self.input, has_modulus)
        return result
