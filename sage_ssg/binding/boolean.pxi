# The part of _kernel.pyx for Boolean polynomials and sets of points, as decision diagrams.

cimport boolean_declarations as boolean


cdef class Forest:
    r"""
    Decision diagrams, each of which is known by a number. The constants are 0 and 1.

    The files in ``kernel/boolean/`` say what the methods do.
    """

    cdef unique_ptr[boolean.Forest] owned
    cdef unique_ptr[boolean.Rules] rules
    cdef boolean.Forest* forest

    def __cinit__(self):
        self.owned.reset(new boolean.Forest())
        self.forest = self.owned.get()
        self.rules.reset(new boolean.Rules(dereference(self.forest)))

    cdef u32 checked(self, u32 f) except? 0:
        if f >= self.forest.size():
            raise IndexError("the forest has no diagram with this number")
        return f

    def __len__(self):
        return self.forest.size()

    def node(self, f):
        r"""Return the variable at the top of ``f``, and the branches with it and without it."""
        cdef boolean.Node node = self.forest[0][self.checked(f)]
        return node.variable, node.high, node.low

    def nodes_of(self, roots):
        cdef boolean.Ids found = self.forest.nodes_of([self.checked(f) for f in roots])
        return [found[i] for i in range(found.size())]

    def copy(self, Forest source not None, f):
        return self.forest.copy(source.forest[0], source.checked(f))

    def sum(self, f, g):
        return boolean.sum(self.forest[0], self.checked(f), self.checked(g))

    def sum_of(self, terms):
        return boolean.sum_of(self.forest[0], terms)

    def is_linear(self, f):
        return boolean.is_linear(self.forest[0], self.checked(f))

    def variables_of(self, f):
        return boolean.variables_of(self.forest[0], self.checked(f))

    def define(self, u32 variable, value):
        if self.node(value)[0] <= variable:
            raise ValueError("a value must have only later variables")
        self.rules.get().define(variable, value)

    def add_divisor(self, lead, f):
        self.rules.get().add_divisor(self.checked(lead), self.checked(f))

    def reduced(self, f):
        return self.rules.get().reduced(self.checked(f))

    def zeros(self, f, points):
        return boolean.zeros(self.forest[0], self.checked(f), self.checked(points))

    def vanishing(self, points):
        return boolean.vanishing(self.forest[0], self.checked(points))

    def lifted(self, f, cover, Layout layout not None, positions):
        r"""Return a polynomial in a ``cover`` ring over GF(2), which has ``layout``."""
        return layout.wrap(cover, boolean.lifted(
            self.forest[0], self.checked(f), dereference(layout.layout), positions))


cdef size_t root_of(polynomial) except? 0:
    # The hash of a navigator should be the address of its node.
    return <size_t><Py_ssize_t>hash(polynomial.navigation())


cdef class Diagrams:
    r"""
    PolyBoRi's diagrams in one ring, with these ``variables``. It must not outlive the ring.

    ``RuntimeError`` means that this Sage is not built as expected.
    """

    cdef unique_ptr[boolean.Diagrams] diagrams

    def __init__(self, ring, variables):
        self.diagrams.reset(new boolean.Diagrams(
            root_of(ring.zero()), root_of(ring.one()), [root_of(x) for x in variables]))

    def read(self, polynomial, Forest forest not None):
        r"""Return the number of a polynomial's copy in the ``forest``."""
        return self.diagrams.get().read(root_of(polynomial), forest.forest[0])
