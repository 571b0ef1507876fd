# The part of _kernel.pyx that copies a job of job.py into the kernel's.

cdef extern from "tasks/job.hpp" namespace "ssg" nogil:
    cdef enum class KernelRestriction "ssg::Restriction":
        pass

    cdef enum class KernelMode "ssg::Mode":
        pass

    cdef enum class ModuleOrder:
        pass

    cdef cppclass OptionalWord "std::optional<ssg::u64>":
        void emplace(u64)
        void reset()

    cdef cppclass KernelTask "ssg::Task":
        pass

    void find_basis "ssg::set_task<ssg::FindBasis>"(KernelTask&, KernelRestriction, bool, bool, u64, bool)
    void find_signatures "ssg::set_task<ssg::FindSignatures>"(KernelTask&, ModuleOrder)
    void find_syzygies "ssg::set_task<ssg::FindSyzygies>"(KernelTask&, size_t, u64)
    void koszul_homology "ssg::set_task<ssg::KoszulHomology>"(KernelTask&, vector[u32], u64)
    void find_cofactors "ssg::set_task<ssg::FindCofactors>"(KernelTask&, size_t)
    void normal_forms "ssg::set_task<ssg::NormalForms>"(KernelTask&, size_t)
    void minimal_polynomial "ssg::set_task<ssg::MinimalPolynomial>"(KernelTask&, size_t, bool)

    cdef cppclass KernelJob "ssg::Job":
        KernelTask task
        KernelMode mode
        OptionalWord seed

MODULE_ORDERS = ("schreyer", "pot", "top", "degree-pot")


cdef u64 bound_of(value) except? 0:
    if value is None:
        return <u64>-1
    return min(value, 2**63)


cdef int set_job(cpp.Job& whole, job) except -1:
    cdef KernelJob* to = <KernelJob*>&whole
    task, mode, seed = job
    kind = type(task)
    if kind is FindBasis:
        restriction, any_order, eliminates, degree_bound, may_be_larger, whole.known.claimed = task
        find_basis(to.task, <KernelRestriction><int>restriction, any_order, eliminates,
                   bound_of(degree_bound), may_be_larger)
    elif kind is FindSignatures:
        find_signatures(to.task, <ModuleOrder><int>MODULE_ORDERS.index(task.module_order))
    elif kind is FindSyzygies:
        find_syzygies(to.task, task.koszuls, bound_of(task.degree_bound))
    elif kind is KoszulHomology:
        koszul_homology(to.task, task.variables, task.top_degree)
    elif kind is FindCofactors:
        find_cofactors(to.task, task.targets)
    elif kind is NormalForms:
        normal_forms(to.task, task.targets)
    elif kind is MinimalPolynomial:
        minimal_polynomial(to.task, task.variable, task.rational)
    else:
        raise TypeError(f"the kernel has no task {task!r}")
    to.mode = <KernelMode><int>mode
    to.seed.reset()
    if seed is not None:
        to.seed.emplace(seed)
    return 0
