"""The Common Alerting Protocol: read leniently, written strictly."""
