"""Comparing a concentration or a load with the limits of a plan."""
