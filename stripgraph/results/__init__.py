"""What the public calls return: frozen dataclasses whose `to_dict()` is the documented JSON."""
