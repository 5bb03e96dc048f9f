"""Error bars, the known errors behind them, and verdicts."""
