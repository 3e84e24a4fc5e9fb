"""When a wave reaches the places below, and how strong it is there. Always an estimate."""
