"""The pages of stations, multipliers and operators, and those for the public."""
