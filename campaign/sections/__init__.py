"""The config's keys, and the checks that need no other section."""
