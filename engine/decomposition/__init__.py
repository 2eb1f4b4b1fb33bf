"""The strip-structure of a claw-free graph (thm:prelim:main)."""
