"""Each module here offers commands in its `COMMANDS`. They import actions only when they run."""
