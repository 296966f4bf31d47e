"""Reading and running one notebook: what ``lehrmodul check`` and ``lehrmodul grade`` share.

``notebooks`` finds the answers, ``execution`` runs them in a worker, and ``scoring`` joins the
two. Only the worker imports the numerical libraries and the sheets' code.
"""
