"""All that differs between operating systems. It imports nothing heavy."""
