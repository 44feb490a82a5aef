"""What each box does. `ssvep_boxes._catalogue` says what it looks like."""
