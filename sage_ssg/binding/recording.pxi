# The part of _kernel.pyx that replays one run for many systems. See kernel/tasks/recording.hpp.

from libcpp.string cimport string


cdef class Recording:
    r"""The record of a run over a finite field. Empty bytes stand for a system that does not fit."""

    cdef unique_ptr[cpp.RecordedInput] recorded
    cdef readonly Problem problem

    def __init__(self):
        raise TypeError("a recording comes from Recording.learn")

    @staticmethod
    def learn(Problem problem not None, str simd):
        r"""Return the recording of a problem, or ``None`` if one of its leading coefficients is zero."""
        cdef Recording recording = Recording.__new__(Recording)
        cdef const cpp.Loops* loops = loops_named(simd)
        problem.finite_field()
        p, modulus, composite = problem.field.plain
        cdef u64 prime = p if p < 2**31 and not (modulus or composite) else 0
        recording.problem = problem
        with nogil:
            recording.recorded = cpp.RecordedInput.learn(problem.input, prime, dereference(loops))
        return recording if recording.recorded else None

    @property
    def pivots(self):
        r"""About how many coefficients must not vanish in a replay."""
        return self.recorded.get().pivots()

    def own_tails(self):
        r"""Return the coefficients of the result that was learned from."""
        return self.recorded.get().own_tails()

    def place(self, Problem problem not None):
        r"""Return the coefficients of another problem, as ``replay`` takes them."""
        return self.recorded.get().place(problem.input)

    def replay(self, vector[string] placed):
        r"""Return the coefficients of each one's result."""
        cdef vector[string] found
        with nogil:
            found = self.recorded.get().replay(placed)
        return found

    def result(self, string tails):
        r"""Return the result with these coefficients."""
        cdef Result result = self.problem.empty_result()
        result.output = self.recorded.get().output(tails)
        return result
