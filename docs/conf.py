"""Sphinx settings for `make docs`."""

import potentia

project = "potentia"
release = potentia.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

html_theme = "furo"
html_show_copyright = False
myst_heading_anchors = 4

default_role = "py:obj"
autodoc_default_options = {
    "members": True,
    "inherited-members": "BaseException, Exception, tuple, object",
}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True
