"""What the widgets share: the document, the solve, the view, and the work behind them."""
