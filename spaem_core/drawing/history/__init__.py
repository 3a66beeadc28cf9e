"""Pictures of a history: the periods on one layout, and the flow of nodes between communities."""
