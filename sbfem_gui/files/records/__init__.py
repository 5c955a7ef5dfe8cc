"""Accelerograms, in the formats that data centres and programs write."""
