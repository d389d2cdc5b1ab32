"""What can be said of a problem apart from any run: critical points and their nature."""
