# cython: language_level=3
r"""
The kernel's classes in Python. ``_kernel.pyi`` has their types.

The long methods release the interpreter's lock. Call them inside ``with session:``, which gives
them their threads, their memory limit and their way to be interrupted.
"""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cython.operator cimport dereference
from libc.stdint cimport int64_t as i64, uint32_t as u32, uint64_t as u64
from libc.string cimport memcpy
from libcpp cimport bool
from libcpp.memory cimport unique_ptr
from libcpp.string cimport string
from libcpp.vector cimport vector
from posix.dlfcn cimport RTLD_LAZY, dlopen

cimport declarations as cpp

import os
from importlib import import_module

from sage_ssg.binding.job import Route



cdef void* library_of(str module) except NULL:
    cdef void* handle = dlopen(os.fsencode(import_module(module).__file__), RTLD_LAZY)
    if handle == NULL:
        raise RuntimeError(f"{module} is not a loaded library")
    return handle


cdef cpp.Gmp* loaded_gmp = NULL


cdef cpp.Gmp* gmp() except NULL:
    global loaded_gmp
    if loaded_gmp == NULL:
        loaded_gmp = new cpp.Gmp(library_of("sage.rings.integer"))
    return loaded_gmp


cdef vector[u64] words_of(value, size_t count) except *:
    cdef vector[u64] words = vector[u64](count)
    cdef bytes digits
    if count == 1:
        words[0] = value
    else:
        digits = value.to_bytes(8 * count, "little")
        memcpy(words.data(), <const char*>digits, 8 * count)
    return words


cdef object integer_of(const cpp.Mpz& value):
    cdef size_t length = abs(value.size)
    if length == 1:
        size = value.limbs[0]
    else:
        size = int.from_bytes(PyBytes_FromStringAndSize(<char*>value.limbs, 8 * length), "little")
    return -size if value.size < 0 else size


def simd_variants():
    r"""Return the names of the inner loops that this processor runs, the best first."""
    cdef size_t i = 0
    names = []
    while cpp.available_loops()[i] != NULL:
        names.append(cpp.available_loops()[i].name.decode())
        i += 1
    return names


cdef const cpp.Loops* loops_named(str name) except NULL:
    cdef size_t i = simd_variants().index(name)
    return cpp.available_loops()[i]


# Python runs its signal handlers here, cysignals' among them, and only in the main thread.
cdef bool poll(void* owner) noexcept with gil:
    with nogil:  # a turn for the other threads, in the steps that keep the lock
        pass
    try:
        PyErr_CheckSignals()
    except BaseException as error:
        (<Session>owner).error = error
        return True
    return False


cdef bool on_round(void* owner, const cpp.RoundReport& r) noexcept with gil:
    try:
        (<Session>owner).progress.round(r.degree, r.rows, r.columns, r.added, r.zero, r.seconds)
    except BaseException as error:
        (<Session>owner).error = error
        return True
    return False


cdef bool on_advance(void* owner, const char* task, u64 done, u64 total) noexcept with gil:
    try:
        (<Session>owner).progress.advance(task.decode(), done, total or None)
    except BaseException as error:
        (<Session>owner).error = error
        return True
    return False


cdef class Session:
    r"""The surroundings of one call, on one thread. ``progress`` may be ``None``."""

    cdef cpp.CallbackObserver observer
    cdef unique_ptr[cpp.Run] run
    cdef unique_ptr[cpp.Scope] scope
    cdef object progress, error

    def __init__(self, unsigned threads, size_t memory_limit, progress):
        self.progress = progress
        self.observer.owner = <void*>self
        self.observer.poll = poll
        if progress is not None:
            self.observer.on_round = on_round
            self.observer.on_advance = on_advance
        self.run.reset(new cpp.Run(self.observer, threads, memory_limit))

    def __enter__(self):
        self.scope.reset(new cpp.Scope(dereference(self.run)))
        return self

    def __exit__(self, *exception):
        self.scope.reset()
        self.run.reset()  # a traceback may keep the session, but not its spare pages
        if self.error is not None:
            error, self.error = self.error, None
            raise error from None


cdef class Field:
    r"""
    The arithmetic of a finite field, or of the integers modulo a ``composite`` number ``p``.

    ``modulus`` has the lower coefficients of an extension's polynomial.
    """

    cdef unique_ptr[cpp.Field] field

    def __init__(self, p, modulus, str simd, bint composite=False):
        cdef size_t count = (p.bit_length() + 63) // 64
        cdef vector[u64] lower, digit
        if composite:
            self.field = cpp.make_integers_modulo(words_of(p, count), dereference(loops_named(simd)))
            return
        for coefficient in modulus:
            digit = words_of(coefficient, count)
            lower.insert(lower.end(), digit.begin(), digit.end())
        self.field = cpp.make_field(words_of(p, count), lower, dereference(loops_named(simd)))


cdef class Order:
    r"""A term order, by its weight matrix and the degrees of the variables."""

    cdef cpp.Order order
    cdef readonly tuple plain

    def __init__(self, rows, degrees):
        self.plain = (rows, degrees)
        if any(abs(weight) >> 63 for row in rows for weight in row.values()):
            raise OverflowError("the weights of the term order do not fit 63 bits")
        self.order = cpp.Order([list(row.items()) for row in rows], degrees)

    @property
    def graded(self):
        return self.order.graded


cdef class Problem:
    r"""
    A job for the kernel, over ``field`` or, if that is ``None``, over the rationals.

    The coefficients may be polynomials in some ``parameters``, which then follow the variables of
    the order. A single one may be a root of a monic ``minimal_polynomial``, given by its integers.
    """

    cdef cpp.Input input
    cdef Field field
    cdef Order order, known_order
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

    def changed(self, job):
        r"""Return a problem with the same polynomials and another job."""
        cdef Problem other = Problem.__new__(Problem)
        other.input.assign(self.input)
        other.known_order = self.known_order
        other.__init__(self.field, self.order, job, self.parameters, self.minimal_polynomial)
        return other

    cdef Result empty_result(self):
        cdef Result result = Result.__new__(Result)
        result.owner = self.field
        result.variables = self.input.job.order.variables()
        result.parameters = self.parameters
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
        r"""Return a problem in characteristic zero as Python's own numbers and containers."""
        cdef cpp.System* system = &self.input.job.system
        cdef size_t i, j, k
        terms, polynomials = [], []
        for j in range(system.power_ends.size()):
            powers = [(system.powers[k], system.powers[k + 1])
                      for k in range(system.power_ends[j - 1] if j else 0, system.power_ends[j], 2)]
            terms.append((powers, integer_of(self.input.integers.numerators[j])))
        for i in range(system.term_ends.size()):
            polynomials.append(terms[system.term_ends[i - 1] if i else 0 : system.term_ends[i]])
        known = self.known_order and (self.known_order.plain, self.input.job.known.count)
        return self.job, self.order.plain, (self.parameters, self.minimal_polynomial), known, polynomials

    @staticmethod
    def from_plain(job, order, domain, known, polynomials):
        r"""Return the problem for which ``plain`` gave these."""
        cdef Problem problem = Problem(None, Order(*order), job, *domain)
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
            self.input.end_term()
            if self.field is None:
                words = words_of(abs(code), (code.bit_length() + 63) // 64)
                self.input.integers.numerators.push(cpp.view(words.data(), words.size(), code < 0))
            else:
                words = words_of(code, self.field.field.get().limbs)
                for word in words:
                    self.input.words.push_back(word)
        self.input.end_polynomial()

    def solve(self):
        r"""Return the result over a finite field."""
        cdef Result result = self.empty_result()
        cdef cpp.Field* field = self.field.field.get()
        with nogil:
            result.output.reset(new cpp.Output(self.input, dereference(field)))
        return result

    def solve_modulo(self, Field field not None, u64 prime):
        r"""Return the result modulo a prime of 31 bits, or ``None`` if a coefficient vanishes."""
        cdef Result result = self.empty_result()
        cdef cpp.Gmp* integers = gmp()
        result.owner = field
        with nogil:
            result.output = cpp.Output.modulo(dereference(integers), self.input,
                                              dereference(field.field), prime)
        return result if result.output else None

    def solve_exactly(self):
        r"""Return the result over the rationals, or ``None`` if that proves costly. On one thread."""
        cdef Result result = self.empty_result()
        # It keeps the interpreter's lock, as do the steps of Lifting that make big integers.
        result.output = cpp.Output.exact(dereference(gmp()), self.input)
        return result if result.output else None


cdef class Result:
    r"""The polynomials that a job gave."""

    cdef unique_ptr[cpp.Output] output
    cdef object owner
    cdef size_t variables, parameters

    def __len__(self):
        return self.output.get().size()

    def terms(self):
        r"""Return the number of coefficients that are stored, zeros included."""
        return self.output.get().terms()

    def leads(self):
        r"""Return the exponents of the leading monomials."""
        cdef size_t i, v
        return [tuple([self.output.get().lead_exponent(i, v) for v in range(self.variables)])
                for i in range(self.output.get().size())]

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

    def take(self, size_t i):
        r"""Return the terms of a polynomial, as (part, exponents, numerator, denominator)."""
        cdef unique_ptr[cpp.PlainTerms] owned
        cdef size_t j, v, n = self.variables + self.parameters
        owned.reset(new cpp.PlainTerms(dereference(self.output), i, n))
        cdef cpp.PlainTerms* plain = owned.get()
        terms = []
        for j in range(plain.parts.size()):
            PyErr_CheckSignals()
            terms.append((plain.parts[j], tuple([plain.exponents[j * n + v] for v in range(n)]),
                          integer_of(plain.numerators[j]), integer_of(plain.denominators[j])))
        return terms


include "job.pxi"
include "lifting.pxi"
include "singular_terms.pxi"
