"""Proofs of a bound: which problems can have one, the writer, and the independent checker."""
