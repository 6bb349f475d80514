"""Evidence against a claim: the witnesses of the errata."""
