# The part of _kernel.pyx that copies a job of job.py into the kernel's.

cdef extern from "tasks/job.hpp" namespace "ssg" nogil:
    cdef enum class KernelTask "ssg::Task":
        pass

    cdef enum class KernelRoute "ssg::Route":
        pass

    cdef enum class KernelMode "ssg::Mode":
        pass

    cdef enum class ModuleOrder:
        pass

    cdef cppclass OptionalWord "std::optional<ssg::u64>":
        void emplace(u64)
        void reset()

    cdef cppclass KernelJob "ssg::Job":
        KernelTask task
        KernelRoute route
        KernelMode mode
        size_t targets, eliminated, variable
        u64 degree_bound
        ModuleOrder module_order
        bool cofactors
        OptionalWord seed

MODULE_ORDERS = ("schreyer", "pot", "top", "degree-pot")


cdef int set_job(cpp.Job& whole, job) except -1:
    cdef KernelJob* to = <KernelJob*>&whole
    to.task = <KernelTask><int>job.task
    to.route = <KernelRoute><int>job.route
    to.mode = <KernelMode><int>job.mode
    whole.known.claimed = job.claimed
    to.targets = job.targets
    to.eliminated = job.eliminated
    to.degree_bound = 2**64 - 1 if job.degree_bound is None else min(job.degree_bound, 2**63)
    to.module_order = <ModuleOrder><int>MODULE_ORDERS.index(job.module_order)
    to.cofactors = job.cofactors
    to.variable = job.variable
    to.seed.reset()
    if job.seed is not None:
        to.seed.emplace(job.seed)
    return 0
