"""Beyond the river plans: warning the public, and a control centre's wide-area mode."""
