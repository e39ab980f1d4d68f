"""The hosts of the worksheet functions, each generated from their declarations."""
