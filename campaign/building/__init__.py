"""From checked sections to the frozen objects of physics/ and geometry/."""
