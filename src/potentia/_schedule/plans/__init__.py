"""Tables and files, read into a `Plan`: the plain data that a schedule is built from."""
