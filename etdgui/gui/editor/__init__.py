"""The editor of a filing. It is built from the edition's sections, and knows no form."""
