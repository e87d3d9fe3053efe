"""Figures, controls and pages. They show what the studies computed."""
