"""The functions that need no database, and the steps that a Database shares with them."""
