"""What is asked, how it is checked, and which mistakes are recognised."""
