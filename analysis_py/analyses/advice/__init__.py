"""From abundance to quota, on the reports' estimates and on our own fits."""
