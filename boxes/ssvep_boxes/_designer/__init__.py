"""Writing what Designer opens: scenarios and metaboxes."""
