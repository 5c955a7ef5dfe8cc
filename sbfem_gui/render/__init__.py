"""Scenes and figures, without Qt: the window and the command line share them."""
