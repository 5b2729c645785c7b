"""What each command does. `torsionlab.cli` declares them, and loads one only when it runs."""
