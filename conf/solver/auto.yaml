# Chooses a solver by the instance's features, and says which.
name: auto
node_limit: null # takes the place of the node_limit at the top
