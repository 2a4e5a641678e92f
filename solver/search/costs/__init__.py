"""The model of costs: weighted orders, the floor as tracks, and the subproblems cut from them."""
