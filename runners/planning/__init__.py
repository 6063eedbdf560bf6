"""`slaprp plan` and `slaprp check`: the commands for analysts, and what they write."""
