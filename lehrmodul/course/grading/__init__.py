"""Grading a class. ``intake`` finds the notebooks, ``run`` has them scored, ``output`` writes what
people read. Only ``gradebook``, ``formgrader`` and what imports them need nbgrader.
"""
