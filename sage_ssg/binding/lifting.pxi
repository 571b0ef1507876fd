# The part of _kernel.pyx for infinite fields. kernel/rational/lifting.hpp describes the steps.
#
# The steps that make big integers keep the interpreter's lock: Sage's GMP allocates through
# cysignals, whose counters are not safe against a second thread.

cimport lifting_declarations as rational

from sage_ssg.binding.steps import Replay, Stage, Verdict

BATCH_SIZE = rational.primes_per_element


def previous_prime(u64 n):
    r"""Return the greatest prime below ``n``, which lies between 2^30 and 2^31."""
    return rational.previous_prime(n)


cdef rational.Modulus modulus_of(modulus) except *:
    cdef rational.Modulus made
    made.primes = modulus.primes
    made.roots = modulus.roots
    return made


cdef vector[rational.Modulus] moduli_of(moduli) except *:
    cdef vector[rational.Modulus] made
    for modulus in moduli:
        made.push_back(modulus_of(modulus))
    return made


cdef class ZeroTest:
    r"""The claims of a proof, which hold if they do for each of ``batches`` batches of primes."""

    cdef unique_ptr[rational.ZeroTest] test
    cdef Lifting owner

    def __init__(self):
        raise TypeError("only a lifting gives a test")

    @property
    def batches(self):
        return self.test.get().batches()

    @property
    def work(self):
        return self.test.get().work()

    def shorten(self):
        self.test.get().shorten()

    def check(self, tasks):
        r"""Return a verdict for each pair of a batch's number and a modulus."""
        cdef vector[size_t] numbers = [number for number, _ in tasks]
        cdef vector[rational.Modulus] moduli = moduli_of([modulus for _, modulus in tasks])
        cdef vector[int] verdicts
        with nogil:
            verdicts = rational.check_batches(dereference(self.test), numbers, moduli)
        return [Verdict(verdict) for verdict in verdicts]


cdef class Lifting:
    r"""The record of a run of a problem over an infinite field, and its images so far."""

    cdef unique_ptr[rational.Lifting] lifting
    cdef Problem problem
    cdef bint has_learned

    def __init__(self, Problem problem not None, str simd):
        self.problem = problem
        self.lifting.reset(new rational.Lifting(
            dereference(gmp()), dereference(loops_named(simd)), problem.input.domain,
            problem.input.job, problem.input.numbers()))

    def learn(self, modulus, u64 seed):
        cdef rational.Modulus first = modulus_of(modulus)
        cdef bool learned
        with nogil:
            learned = self.lifting.get().learn(first, seed)
        self.has_learned = learned
        return learned

    cdef rational.Lifting* learned(self) except NULL nogil:
        if not self.has_learned:
            with gil:
                raise ValueError("this step needs a run that was learned")
        return self.lifting.get()

    @property
    def work(self):
        return self.learned().workspace().work

    @property
    def batch_work(self):
        return self.learned().batch_work()

    @property
    def has_falls(self):
        return self.learned().has_falls()

    def count_points(self):
        cdef double points
        with nogil:
            points = self.learned().count_points()
        return points

    def take_reference(self):
        cdef rational.Replay outcome
        with nogil:
            outcome = self.learned().take_reference()
        return Replay(<int>outcome)

    def replay(self, batches):
        cdef vector[rational.Modulus] moduli = moduli_of(batches)
        cdef bool fits
        with nogil:
            fits = self.learned().replay(moduli)
        return fits

    def replay_to_bytes(self, batch):
        cdef rational.Modulus modulus = modulus_of(batch)
        cdef string images
        cdef rational.Replay outcome
        with nogil:
            outcome = self.learned().replay_to_bytes(modulus, images)
        return Replay(<int>outcome), images

    def add_bytes(self, batch, bytes images):
        self.learned().add_bytes(modulus_of(batch), images)

    @property
    def batches(self):
        return self.learned().batches()

    def reconstruct(self, int goal):
        return Stage(<int>self.learned().reconstruct(<rational.Stage>goal))

    def progress(self, int goal):
        return self.learned().progress(<rational.Stage>goal)

    def result(self, bint in_part=False):
        lifted, needed = self.progress(Stage.FOUND)
        if lifted < needed and not in_part:
            raise ValueError("the result needs more primes")
        cdef Result result = self.problem.empty_result()
        result.output.reset(rational.lifted_output(dereference(gmp()), dereference(self.learned())))
        return result

    def rows_to_bytes(self):
        return self.learned().rows_to_bytes()

    def set_rows(self, bytes rows):
        self.learned().set_rows(rows)

    def proof(self, Problem candidate=None):
        cdef ZeroTest made = ZeroTest.__new__(ZeroTest)
        made.owner = self
        if candidate is None:
            made.test = self.learned().proof()
        else:
            made.test = self.learned().proof(candidate.input.job.system, candidate.input.integers)
        return made if made.test else None
