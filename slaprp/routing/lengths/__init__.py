"""The exact length of a route under a policy, and the way that the picker walks it."""
