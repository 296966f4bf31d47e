"""Building the book, releasing sheets, grading, and the formats of learning platforms."""
