"""MSY and the reference points that follow from it. Start with `msy`."""
