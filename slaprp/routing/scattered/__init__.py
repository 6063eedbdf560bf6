"""Routing with scattered storage: each line of an order may be picked at any of several locations.

`picks` holds the lines and their options. `choosing` starts from the `first_choice` and finds the
best, on any floor and under any policy. `proof` is far quicker for many options, where the policy
has an automaton; its bounds come from `relaxation`. `routing.walks` decides which of them to use.
"""
