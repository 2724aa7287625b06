"""The files of a results folder, and how they are written so that a kill at any moment harms nothing."""
