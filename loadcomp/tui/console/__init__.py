"""The Linux console, which has a font of 256 characters, eight background colours, and other users."""
