"""The harvest control rule, and projections under it. Start with `harvest_rule`."""
