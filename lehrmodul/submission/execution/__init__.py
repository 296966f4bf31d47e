"""Running untrusted notebooks under limits, and in a sandbox where there is one."""
