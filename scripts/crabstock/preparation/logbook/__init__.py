"""From logbook rows to harvest and pot days."""
