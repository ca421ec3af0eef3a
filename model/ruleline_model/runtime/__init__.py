"""What it takes to run a decision. Standard library only: the exported module is made of this source."""
