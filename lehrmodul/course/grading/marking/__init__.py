"""Marking by question: ``export`` writes pages for the browser, ``merge`` takes their marks back.

A page knows an answer only by codes, which ``records`` derives from a key in the graded folder.
"""
