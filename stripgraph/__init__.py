"""Induced H-matchings and strip-structures of claw-free graphs."""
