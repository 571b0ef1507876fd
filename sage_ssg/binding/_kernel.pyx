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
from declarations cimport translate

import os
from importlib import import_module

from sage_ssg.binding.job import (
    FindBasis, FindSignatures, FindSyzygies, KoszulHomology, FindCofactors,
    MinimalPolynomial, NormalForms)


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


cdef bool on_spend(void* owner, u64 work) noexcept with gil:
    try:
        (<Session>owner).meter(work)
    except BaseException as error:
        (<Session>owner).error = error
        return True
    return False


cdef class Session:
    r"""The surroundings of one call, on one thread. ``progress`` and ``meter`` may be ``None``."""

    cdef cpp.CallbackObserver observer
    cdef unique_ptr[cpp.Run] run
    cdef unique_ptr[cpp.Scope] scope
    cdef object progress, meter, error

    def __init__(self, unsigned threads, size_t memory_limit, progress, meter=None):
        self.progress, self.meter = progress, meter
        self.observer.owner = <void*>self
        self.observer.poll = poll
        if progress is not None:
            self.observer.on_round = on_round
            self.observer.on_advance = on_advance
        if meter is not None:
            self.observer.on_spend = on_spend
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
    cdef readonly tuple plain

    def __init__(self, p, modulus, str simd, bint composite=False):
        if p < 2:
            raise ValueError("a modulus must be at least 2")
        self.plain = p, tuple(modulus), composite
        cdef size_t count = (p.bit_length() + 63) // 64
        cdef vector[u64] lower, digit
        if composite:
            self.field = cpp.make_integers_modulo(words_of(p, count), dereference(loops_named(simd)))
            return
        for coefficient in modulus:
            digit = words_of(coefficient, count)
            lower.insert(lower.end(), digit.begin(), digit.end())
        self.field = cpp.make_field(words_of(p, count), lower, dereference(loops_named(simd)))


BY_POSITION, BY_BLOCK = cpp.by_position, cpp.by_block


cdef class Order:
    r"""
    A term order, by its weight matrix and the degrees of the variables.

    For a free module, each of the ``positions`` is a pair of a shift and a block.
    ``kernel/monomials/order.hpp`` explains them, the cofactors and the corner.
    """

    cdef cpp.Order order
    cdef readonly object rows, degrees, positions
    cdef readonly bint has_cofactors, graded
    cdef readonly u64 corner

    def __init__(self, rows, degrees, positions=(), bint has_cofactors=False, u64 corner=0):
        cdef vector[cpp.Position] basis
        self.rows, self.degrees, self.positions, self.has_cofactors = rows, degrees, positions, has_cofactors
        if any(abs(weight) >> 63 for row in rows for weight in row.values()):
            raise OverflowError("the weights of the term order do not fit 63 bits")
        for shift, block in positions:
            basis.push_back(cpp.Position(shift, block))
        self.order = cpp.Order([list(row.items()) for row in rows], degrees, basis, has_cofactors, corner)
        self.graded, self.corner = self.order.graded, corner

    @property
    def plain(self):
        return self.rows, self.degrees, self.positions, self.has_cofactors, self.corner


include "problem.pxi"
include "result.pxi"
include "job.pxi"
include "recording.pxi"
include "lifting.pxi"
include "singular_terms.pxi"
include "boolean.pxi"
include "integers.pxi"
include "patience.pxi"
include "scopes.pxi"
