"""Tables as people save them: orders, plans, and the files that describe a warehouse."""
