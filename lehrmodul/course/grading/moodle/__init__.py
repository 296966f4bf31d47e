"""Moodle's grading worksheet: reading one, keeping the downloads, and filling them in."""
