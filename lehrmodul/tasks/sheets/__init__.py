"""What a sheet is. Reading one runs none of its code, and imports no numerical library."""
