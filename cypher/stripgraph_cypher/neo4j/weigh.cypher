SET new += $weights[i]
