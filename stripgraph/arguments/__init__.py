"""Checks of what callers pass in. They run before any work is done or anything is stored."""
