"""What an exchanger and its flows are."""
