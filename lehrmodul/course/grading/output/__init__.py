"""What is written for people and platforms: tables, feedback, the report, the worksheet."""
