"""Each flow model's `errors`: which known errors bear on one of its cases."""
