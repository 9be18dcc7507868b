"""Each form's sections and rules, shared between editions where they agree."""
