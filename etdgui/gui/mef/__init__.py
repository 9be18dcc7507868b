"""The dialogs of Modernized e-File: schemas and XML maps, attached PDFs, and submissions made elsewhere."""
