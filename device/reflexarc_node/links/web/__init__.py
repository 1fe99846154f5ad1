"""The parts of the node's one web server: pages, pairing, and what a console is shown."""
