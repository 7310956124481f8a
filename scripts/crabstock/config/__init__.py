"""The config: its schema, one module to a topic, and its loader."""
