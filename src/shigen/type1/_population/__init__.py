"""The stock, where its recruits come from, and the yearly loop. Start with `loop`."""
