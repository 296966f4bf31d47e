"""Running a sheet's model solution, and the pages that show it after the deadline."""
