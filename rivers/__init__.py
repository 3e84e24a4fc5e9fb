"""What a plan says: its centres, rivers, km systems, stretches and routing."""
