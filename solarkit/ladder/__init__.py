"""The rungs that carry a `Record` up to the samples of a `Sky`."""
