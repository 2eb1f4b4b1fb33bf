"""How work runs: compiled loops, deadlines and progress reports."""
