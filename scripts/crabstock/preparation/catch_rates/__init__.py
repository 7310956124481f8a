"""From pot days to standardised catch rates."""
