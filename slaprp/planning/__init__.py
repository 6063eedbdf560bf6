"""From an analyst's orders to a plan, with an honest measure of what it saves."""
