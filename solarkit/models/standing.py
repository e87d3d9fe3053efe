"""What a formula was checked against, in the words that many entries share."""

PVLIB = "Equals pvlib."
SEVERAL = "Several independent public implementations agree."
TWO = "Two independent public implementations agree."
ONE = "Matches one public implementation."
JOINS = "The pieces join, which catches gross misprints. Not independently confirmed."
UNCONFIRMED = "Not independently confirmed."
