"""The tables of the thesis, with our figures under the published ones."""
