"""Batching as set partitioning: choose batches, the columns, so that each order is in exactly one.

Solved over the batches that the annealing has met, this finds better combinations of them. Solved
over all batches that fit, it proves optimality.
"""
