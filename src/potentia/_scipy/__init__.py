"""What `potentia.csgraph` is made of."""
