"""From a folder or a zip to each student's notebooks. Nothing is extracted or changed."""
