"""Turns the chapter notebooks into web pages, slide decks and copies for JupyterLab."""
