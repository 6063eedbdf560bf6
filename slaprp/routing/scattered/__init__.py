"""Routing with scattered storage: each line of an order may be picked at any of several locations.

`picks` holds the lines and their options. `choosing` finds the best choice on any floor and under
any policy. `proof` is far quicker for many options, where the policy has an automaton; its bounds
come from `relaxation`. `routing.walks` decides which of them to use.
"""
