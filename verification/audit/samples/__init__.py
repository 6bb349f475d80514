"""Evidence from samples: generated inputs, planted optima and measured times."""
