"""Testing the rule: the closed loop and its scores. Start with `closed_loop`."""
