"""What Shigen's other packages use of this one, beyond its public names."""

from shigen.simulated._population import sampled_catch, work_forwards

__all__ = ["sampled_catch", "work_forwards"]
