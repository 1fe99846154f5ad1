"""How clients and outputs reach the node."""
