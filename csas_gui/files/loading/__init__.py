"""Turns tables of orders, locations and SKU details into a project."""
