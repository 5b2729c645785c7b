"""What all our files need: atomic writes (`disk`), Arrow `arrays`, safe `spreadsheet` cells."""
