"""Tours on a distance matrix, whose row and column 0 are the depot's. Stop `s` has row `s + 1`.

The matrix may be asymmetric, and must obey the triangle inequality by way of each stop. Column 0
has the distances to where a tour ends, which need not be where it starts. Begin with `shortest`.
"""
