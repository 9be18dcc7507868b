"""The dialogs for what is done with filings: starting, signing, printing, exporting and recording."""
