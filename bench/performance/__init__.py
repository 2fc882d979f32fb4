"""What bench/figures runs."""
