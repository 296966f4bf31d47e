"""``lehrmodul samples``: whether the tasks treat their own sample answers as they declare."""
