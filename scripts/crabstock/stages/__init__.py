"""What the stages in the rule files read, and when they run."""
