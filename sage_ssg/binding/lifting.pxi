# The part of _kernel.pyx for the rationals.

cimport lifting_declarations as rational

BATCH_SIZE = rational.primes_per_element
REPLAYS = ("done", "unlucky", "misfit")
AGREEMENTS = ("agrees", "other monomials", "other coefficients", "unusable")


def previous_prime(u64 n):
    r"""Return the greatest prime below ``n``, which lies between 2^25 and 2^31."""
    return rational.previous_prime(n)


cdef rational.Batch batch_of(primes) except *:
    cdef rational.Batch batch
    cdef size_t i
    for i in range(rational.primes_per_element):
        batch[i] = primes[i]
    return batch


cdef class Witness:
    r"""A run of a problem over the rationals at one prime, by which a lifting is checked."""

    cdef unique_ptr[rational.Witness] witness

    def __init__(self, Problem problem not None, str simd, u64 prime):
        cdef cpp.Gmp* integers = gmp()
        cdef const cpp.Loops* loops = loops_named(simd)
        with nogil:
            self.witness.reset(new rational.Witness(dereference(integers), dereference(loops),
                                               problem.input.job, problem.input.integers, prime))

    @property
    def handed_over(self):
        return self.witness.get().handed_over()


cdef class Lifting:
    r"""
    A problem over the rationals. ``kernel/rational/lifting.hpp`` describes the steps.

    The steps that make big integers keep the interpreter's lock: Sage's GMP allocates through
    cysignals, whose counters are not safe against a second thread.
    """

    cdef unique_ptr[rational.Lifting] lifting
    cdef Problem problem

    def __init__(self, Problem problem not None, str simd):
        self.problem = problem
        self.lifting.reset(new rational.Lifting(dereference(gmp()), dereference(loops_named(simd)),
                                           problem.input.job, problem.input.integers))

    def learn(self, u64 prime):
        cdef bool learned
        with nogil:
            learned = self.lifting.get().learn(prime)
        return learned

    def replay(self, batches):
        cdef cpp.Vec[rational.Batch] given
        cdef bool fits
        for primes in batches:
            given.push_back(batch_of(primes))
        with nogil:
            fits = self.lifting.get().replay(given)
        return fits

    def replay_to_bytes(self, primes):
        cdef rational.Batch batch = batch_of(primes)
        cdef string images
        cdef rational.Replay outcome
        with nogil:
            outcome = self.lifting.get().replay_to_bytes(batch, images)
        return REPLAYS[<int>outcome], images

    def add_bytes(self, primes, bytes images):
        self.lifting.get().add_bytes(batch_of(primes), images)

    @property
    def batches(self):
        return self.lifting.get().batches()

    def better_way(self):
        return Route(<int>self.lifting.get().better_way())

    def reconstruct(self):
        return self.lifting.get().reconstruct()

    def check(self, Witness witness not None):
        cdef rational.Agreement agreement
        with nogil:
            agreement = self.lifting.get().check(dereference(witness.witness))
        return AGREEMENTS[<int>agreement]

    def prove(self, Problem candidate=None):
        if candidate is None:
            return self.lifting.get().prove()
        return self.lifting.get().prove(candidate.input.job.system, candidate.input.integers)

    def result(self):
        cdef Result result = Result.__new__(Result)
        result.variables = self.problem.input.job.order.variables()
        result.output.reset(rational.lifted_output(dereference(gmp()), dereference(self.lifting)))
        return result
