"""What the stations measure, and alerting a centre when a value passes a limit."""
