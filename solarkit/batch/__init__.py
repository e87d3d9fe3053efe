"""Many sites at once: the list, the workers, the stored results and their index."""
