"""Where frames go: a window, LEDs, or nowhere."""
