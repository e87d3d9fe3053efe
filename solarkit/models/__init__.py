"""The equations, as pure functions on NumPy arrays, and the catalogue that lists them."""
