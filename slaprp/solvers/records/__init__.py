"""The record of a search tree: its nodes, what is needed to continue it, and its files."""
