"""`make bench` and `make drill`. They run real processes, with the servers that the tests use."""
