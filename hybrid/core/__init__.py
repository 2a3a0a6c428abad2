"""What every problem shares: the incumbent, the SAT session, and the encoder of sums."""
