"""From last year's assessment to this year's, one change at a time."""
