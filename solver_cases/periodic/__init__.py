"""`model: periodic`: the flow, and then heat on it."""
