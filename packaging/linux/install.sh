#!/bin/sh
# Adds the folder that holds this file to the current user's menu and PATH. The folder must then stay where it is.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
share=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$HOME/.local/bin" "$share/applications" "$share/icons/hicolor/scalable/apps"
ln -sf "$here/etdgui" "$here/etd" "$HOME/.local/bin/"
cp "$here/etdgui.svg" "$share/icons/hicolor/scalable/apps/"
{
    grep -v '^Exec=' "$here/etdgui.desktop"
    printf 'Exec="%s/etdgui" %%f\n' "$here"
} > "$share/applications/etdgui.desktop"
echo "etdgui is in the applications menu, and etd is in ~/.local/bin."
