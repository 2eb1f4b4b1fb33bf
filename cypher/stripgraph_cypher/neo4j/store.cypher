// Every release reads this node first, so its label and `format` never change.
MATCH (store:StripgraphStore)
RETURN collect(properties(store))
