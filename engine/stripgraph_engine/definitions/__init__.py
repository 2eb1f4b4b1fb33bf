"""What is asked and what comes back: the types that algorithms and their checkers share."""
