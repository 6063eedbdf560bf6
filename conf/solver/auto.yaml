# Chooses a solver by the instance's features, and says which.
name: auto
