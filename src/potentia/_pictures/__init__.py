"""Pictures of any graph or answer: first a scene of plain data, then DOT or a plot."""
