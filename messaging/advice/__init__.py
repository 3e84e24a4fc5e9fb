"""Advice on a report: how bad it is, and when it arrives. Nothing here can hold one back."""
