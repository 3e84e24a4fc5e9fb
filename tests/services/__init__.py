"""Real servers and processes for tests, all on loopback. `fixtures` is the pytest plugin."""
