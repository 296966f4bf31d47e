"""Everything that reads or runs students' notebooks.

``intake`` finds the notebooks, ``notebooks`` finds the answers in them, ``execution`` runs them,
and ``output`` writes what people read. ``run`` joins these for a class, ``self_check`` for one
student. Only ``gradebook``, ``formgrader`` and what imports them need nbgrader.
"""
