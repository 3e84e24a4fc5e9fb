"""How bad a spill is, and whether the plan demands a report. It advises, and never decides."""
