"""From files to a `Record`: formats, tables, clocks, quality and the examples."""
