"""Direct simulation of flow and heat in a grooved tube: the arbiter of the turbulence models.

It shares no code with the product. Lengths are in bores and speeds in bulk velocities.
docs/dns.md has the method.
"""
