"""The worksheets as they are printed: what happened, where a pane shows what to do next."""
