"""From the names and ids of single assignments to the people of a semester."""
