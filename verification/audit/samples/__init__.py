"""Evidence from samples: generated inputs and planted optima."""
