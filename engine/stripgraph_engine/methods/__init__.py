"""The ways to answer a question, a module for each. `dispatch` is the door to all of them."""
