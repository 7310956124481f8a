"""What the rules and scripts need to plan and run jobs."""
