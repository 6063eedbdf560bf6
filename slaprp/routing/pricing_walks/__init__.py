"""The walks of a policy, in the forms that exact solvers price: a graph, regions or corridors."""
