"""How much sun reaches a surface here, and which way should it face?"""

__version__ = "0.1.0"
