"""Covering: the fewest elements that hit every set, and the fewest sites that dominate."""
