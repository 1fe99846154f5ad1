"""Model folders, and the pipeline that turns samples into scores."""
