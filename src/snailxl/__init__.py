"""Soil nail wall design in Excel, on an open Python engine."""
