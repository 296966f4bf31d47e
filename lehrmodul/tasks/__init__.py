"""What is asked, how it is checked, and which mistakes are recognised."""

import lazy_loader

# Lazy, so that reading the question bank does not import the checker.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
