"""Tables in, tables out: the layer between the warehouse's table shapes and the science."""
