"""Pure algorithms on arrays: no files, no database, no printing."""
