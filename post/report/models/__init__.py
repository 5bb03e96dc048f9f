"""Each flow model's `findings`."""
