"""Questions put to a `Sky`. Each returns tables and dataclasses, and draws nothing."""
