"""A complete analysis of a user's table, behind ``lehrmodul analyse``.

``sample`` picks the columns; ``one_response`` and ``several_responses`` compute; ``narrative``
puts the results into words, which ``terminal`` and ``report`` show; ``as_json`` is for programs.
"""
