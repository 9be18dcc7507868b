#!/bin/sh
# UNTRIED: nobody has run this recipe on macOS yet.
# After `python packaging/build.py`, this signs dist/etdgui.app and packs it into dist/etdgui.dmg.
# IDENTITY names a Developer ID certificate; without it the signature is ad hoc, which other Macs distrust.
set -eu
cd "$(dirname "$0")/../../dist"
if [ -n "${IDENTITY:-}" ]; then
    codesign --force --deep --options runtime --timestamp --sign "$IDENTITY" etdgui.app
else
    codesign --force --deep --sign - etdgui.app
fi
hdiutil create -volname etdgui -srcfolder etdgui.app -ov -format UDZO etdgui.dmg
