# Small enough for a few seconds, large enough for a real tree.
defaults:
  - silva
  - _self_

orders: 9
