"""What the `xlreliab` command does."""
