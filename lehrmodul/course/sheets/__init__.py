"""From a sheet to the notebooks of instructors and students."""
