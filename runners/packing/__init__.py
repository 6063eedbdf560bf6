"""`slaprp pack`: a study as a folder in which someone else can repeat it."""
