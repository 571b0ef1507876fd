"""How Sphinx builds the manual. `make docs` runs it."""

from importlib.metadata import version as version_of

project = "sage_ssg"
release = version_of(project)
extensions = ["myst_parser", "sphinx.ext.autodoc"]
myst_heading_anchors = 4
default_role = "math"  # as in Sage's own docstrings
autodoc_typehints = "none"
highlight_language = "text"
html_show_copyright = False
