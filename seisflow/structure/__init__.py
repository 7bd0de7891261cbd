"""The one description of a building as line members, from which both of its models are made."""
