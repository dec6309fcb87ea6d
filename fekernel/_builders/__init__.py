"""Functions that build a whole model, or an imperfect copy of one."""
