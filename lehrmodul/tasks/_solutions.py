"""``solutions/`` as a package, so that a sheet's modules can import each other."""

from lehrmodul._paths import SOLUTIONS

__path__ = [str(SOLUTIONS)]
