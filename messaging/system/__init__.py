"""Whether messages can leave: the worker, the outbox and the channels, on one page."""
