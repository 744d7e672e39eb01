"""What any part may use: errors, checks of plain values, arrays, memory limits and progress."""
