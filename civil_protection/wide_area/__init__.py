"""Storms and floods: a control centre hands areas, and their incidents, to command posts."""
