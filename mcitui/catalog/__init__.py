"""The tables of panes and of printed sheets.

They name their worksheets as text, so that the parser, the help and the command line can list
them all without importing any. That keeps start-up fast.
"""
