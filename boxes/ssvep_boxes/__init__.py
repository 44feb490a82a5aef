"""OpenViBE boxes, and the writer of their scenarios and metaboxes."""
