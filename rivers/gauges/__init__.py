"""Water levels and discharges from PEGELONLINE. Pages read only what a worker has stored."""
