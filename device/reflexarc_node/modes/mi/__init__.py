"""Motor imagery: an imagined movement moves a virtual arm, and the real one by FES."""
