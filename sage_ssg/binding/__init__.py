r"""The binding of the C++ kernel, and the conversion of polynomials to and from it."""

import os
import sys

# Started in a checkout, Python finds the sources there, and the compiled module only where the
# package was installed.
__path__.extend(os.path.join(entry, *__name__.split(".")) for entry in sys.path)
