"""A student's work as it ran, in their kernel or in the grader: what each answer came from."""
