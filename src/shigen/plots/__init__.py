"""Figures, in one module for each topic.

A function takes a result. One that draws a single panel also takes an optional ``ax`` and returns
the axes; one that draws several takes optional ``axes`` and returns the figure. Labels follow
`shigen.set_language`.
"""
