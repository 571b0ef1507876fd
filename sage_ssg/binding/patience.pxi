# The part of _kernel.pyx that hooks patience.hpp into cysignals.

cdef extern from "patience.hpp" namespace "ssg::patience":
    cdef struct State:
        pass
    void attach(State*)
    void set_patience "ssg::patience::set"(bool wanted)
    void repeat(int signal)
    int is_blocked()
    void unblock()
    void set_pending(int signal)

ctypedef int (*AddHooks)(int (*)() noexcept, void (*)() noexcept, void (*)(int) noexcept) except -1

try:
    (<AddHooks>exported("cysignals.signals", "add_custom_signals",
                        b"(int (*)(void), void (*)(void), void (*)(int))"))(
        is_blocked, unblock, set_pending)
    attach(<State*>exported("cysignals.signals", "cysigs", b"cysigs_t"))
except (RuntimeError, IndexError):  # this cysignals has no hooks, or no room for more
    pass
