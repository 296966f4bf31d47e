"""An open course on one-way MANOVA, two-way ANOVA and DISCO."""

import lazy_loader

# The public names stand in __init__.pyi and load on first use, so that commands start at once.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
